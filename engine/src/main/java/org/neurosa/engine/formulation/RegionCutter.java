package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
import org.neurosa.engine.formulation.Models.TermVisitor;
import org.neurosa.engine.terms.Sum;

/**
 * Cuts a {@link Region} from any problem, fixed or changing, in time that grows with the region
 * alone. The caller passes each term and row that has a free variable, by the whole problem's
 * numbers. A held variable becomes a constant, unless it is {@linkplain #keep kept}.
 */
public final class RegionCutter {
  /** The price of missing a bound that has to hold. */
  public static final double HARD = Double.POSITIVE_INFINITY;

  /** An array for all variables costs less than a map, once one in so many is free. */
  private static final int DENSE = 256;

  private final ProblemBuilder builder;
  private final Source source;
  private final int[] free;

  /** Each variable's number in the region, plus 1. Only one of the two is in use. */
  private final int[] denseNumbers;

  private final Map<Integer, Integer> sparseNumbers = new HashMap<>();
  private final List<Domain> domains = new ArrayList<>();
  private double[] start = new double[16];
  private int held;

  /** The problem that is cut, in the state that it is cut from. */
  public interface Source {
    double[] values();

    Domain domain(int v);

    /** Returns a variable's weight in the objective, if the kind has such weights. */
    OptionalDouble linear(int v);

    /**
     * Returns the label that a variable has in the region; or the empty string, for all of them.
     */
    default String label(int v) {
      return "";
    }

    /** Returns such a label for a slack, which no variable has. */
    default String unusedLabel(String wanted) {
      return "";
    }

    /**
     * Returns whether the region is all of the problem, and so keeps the rows that cannot break.
     */
    default boolean isWhole() {
      return false;
    }
  }

  /** Starts a region in an empty builder. */
  public RegionCutter(ProblemBuilder builder, Source source, int[] free) {
    this.builder = builder;
    this.source = source;
    this.free = free;
    int all = source.values().length;
    denseNumbers = new int[all / DENSE <= free.length ? all : 0];
    for (int v : free) {
      declare(v, source.domain(v));
    }
  }

  /** Returns a variable's number in the region, or −1 if it has none. */
  public int find(int v) {
    return (denseNumbers.length > 0 ? denseNumbers[v] : sparseNumbers.getOrDefault(v, 0)) - 1;
  }

  /**
   * Returns a variable's number. A held one joins the region at its value; keep it before any row.
   */
  public int keep(int v) {
    if (find(v) < 0) {
      double value = source.values()[v];
      // A pin is a whole number of 32 bits, so any other value is held by bounds.
      declare(v, value == (int) value ? source.domain(v) : Domain.continuous(value, value));
      held++;
    }
    return find(v);
  }

  /** Adds a held variable that the whole problem lacks, and returns its number. */
  public int addHeld(double value) {
    held++;
    return add("", Domain.BINARY, value);
  }

  private void declare(int v, Domain domain) {
    int number = add(source.label(v), domain, source.values()[v]);
    source.linear(v).ifPresent(weight -> builder.linear(number, weight));
    if (denseNumbers.length > 0) {
      denseNumbers[v] = number + 1;
    } else {
      sparseNumbers.put(v, number + 1);
    }
  }

  private int add(String label, Domain domain, double value) {
    int number = domains.size();
    if (label.isEmpty()) {
      builder.variables(number + 1);
    } else {
      builder.variable(label);
    }
    if (!domain.equals(Domain.BINARY)) {
      builder.domain(number, domain);
    }
    domains.add(domain);
    start = number < start.length ? start : Arrays.copyOf(start, 2 * number);
    start[number] = value;
    return number;
  }

  /** Passes on what is left of a term in the region, unless its constant factors make it 0. */
  public void restrict(double coefficient, int[] factors, TermVisitor visitor) {
    double weight = coefficient;
    int[] left = new int[factors.length];
    int count = 0;
    for (int factor : factors) {
      int number = find(Polynomial.variable(factor));
      if (number >= 0) {
        left[count++] = factor < 0 ? Polynomial.not(number) : number;
      } else {
        weight *= Rows.factor(factor, source.values());
      }
    }
    if (weight != 0 || count == factors.length) {
      visitor.accept(weight, count == left.length ? left : Arrays.copyOf(left, count));
    }
  }

  /**
   * Adds a row, unless it cannot break. A bound that is not {@link #HARD} gets a slack.
   *
   * @param priceBelow what the objective changes by for each unit below the lower bound
   */
  public void addRow(
      String name,
      Consumer<TermVisitor> terms,
      double lower,
      double upper,
      double priceBelow,
      double priceAbove) {
    var rest = new RestOfRow();
    terms.accept((coefficient, factors) -> restrict(coefficient, factors, rest));
    double from = lower - rest.constant.value();
    double to = upper - rest.constant.value();
    if (source.isWhole() || !(rest.lowest >= from && rest.highest <= to)) {
      if (priceBelow != HARD && Double.isFinite(from)) {
        rest.sum.add(1, addSlack(name + "_short", priceBelow, from - rest.load));
      }
      if (priceAbove != HARD && Double.isFinite(to)) {
        rest.sum.add(-1, addSlack(name + "_over", priceAbove, rest.load - to));
      }
      builder.row(new Row(name, rest.sum.build(), from, to));
    }
  }

  private int addSlack(String label, double price, double miss) {
    int slack =
        add(
            source.unusedLabel(label),
            Domain.continuous(0, Double.POSITIVE_INFINITY),
            Math.max(0, miss));
    builder.linear(slack, price);
    return slack;
  }

  /**
   * The terms of a row that are left in the region, with their range and their sum at the start.
   */
  private final class RestOfRow implements TermVisitor {
    private final Polynomial.Builder sum = Polynomial.builder();
    private final Sum constant = new Sum(0);
    private double lowest;
    private double highest;
    private double load;

    @Override
    public void accept(double weight, int... factors) {
      if (factors.length == 0 && !source.isWhole()) {
        constant.add(weight);
        return;
      }
      sum.add(weight, factors);
      load += weight * Rows.product(factors, start);
      boolean plain = factors.length == 1 && factors[0] >= 0;
      double low = plain ? weight * domains.get(factors[0]).lower() : Double.NEGATIVE_INFINITY;
      double high = plain ? weight * domains.get(factors[0]).upper() : Double.POSITIVE_INFINITY;
      lowest += Math.min(low, high);
      highest += Math.max(low, high);
    }
  }

  public Region build() {
    return new Region(builder.build(), free, held, Arrays.copyOf(start, domains.size()));
  }
}
