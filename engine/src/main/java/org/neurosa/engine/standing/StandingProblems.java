package org.neurosa.engine.standing;

import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
import org.neurosa.VariableException;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** Makes a changing problem of a fixed one, a fixed one of a changing one, and stores it. */
public final class StandingProblems {
  private StandingProblems() {}

  /** Copies a problem, or refuses one that cannot stand. */
  public static StandingProblem of(Problem problem, Pins pins) {
    if (Formulation.of(problem.kind()).pairRule().isEmpty()) {
      throw new InvalidInputException(
          "a "
              + problem.kind()
              + " problem cannot change while it runs. Solve each version of it anew.");
    }
    var live =
        new StandingProblem(
            StandingProblem.builderLike(problem).variables(1).offset(problem.offset()).build(),
            problem.terms());
    for (int v = 0; v < problem.variables(); v++) {
      live.setLinear(live.variable(problem.label(v)), problem.linear(v));
      live.setLimits(v, checked(problem, v), null);
    }
    for (int i = 0; i < pins.size(); i++) {
      Domain domain = problem.domain(pins.variables()[i]);
      live.setLimits(pins.variables()[i], domain, Changes.meant(domain, pins.values()[i]));
    }
    for (int t = 0; t < problem.terms(); t++) {
      live.pairs.add(problem.first(t), problem.second(t), problem.weight(t));
    }
    forEachTerm(problem.products(), live::addProduct);
    for (Row row : problem.rows()) {
      if (live.rows.containsKey(row.name())) {
        throw new InvalidInputException(
            "two rows are called '" + row.name() + "', and a change names a row. Rename one.");
      }
      var copy = new StandingRow(row.name(), row.lower(), row.upper(), false);
      forEachTerm(row.sum(), copy::add);
      live.setRow(copy);
    }
    return live;
  }

  /**
   * What follows from the rows today may not after a change, so a domain has to stand on its own.
   */
  private static Domain checked(Problem problem, int v) {
    Domain domain = problem.domain(v);
    if (domain.type() == Domain.Type.CONTINUOUS
        || (Formulation.of(problem.kind()).hasDomains() && !Changes.fits(domain))) {
      throw new VariableException(
          v,
          "a standing run needs whole variables with bounds within ±1e9, and '"
              + problem.label(v)
              + "' is not one. Declare it so.");
    }
    return domain;
  }

  private static void forEachTerm(Polynomial sum, BiConsumer<Double, int[]> visitor) {
    for (int t = 0; t < sum.terms(); t++) {
      int term = t;
      visitor.accept(
          sum.coefficient(t),
          IntStream.range(0, sum.degree(t)).map(i -> sum.factor(term, i)).toArray());
    }
  }

  /** Returns the problem as it is now, with its variables in the order of their slots. */
  public static Problem fixed(StandingProblem live) {
    ProblemBuilder builder = live.builder().offset(live.shape.offset());
    int[] numbers = numbers(live);
    boolean numbered =
        slots(live).allMatch(v -> live.get(v).label.equals(Integer.toString(numbers[v] + 1)));
    slots(live)
        .forEach(
            v -> {
              if (numbered) {
                builder.variables(numbers[v] + 1);
              } else {
                builder.variable(live.get(v).label);
              }
              declare(live, v, builder, numbers[v]);
            });
    live.pairs.forEach((u, v, weight) -> builder.term(numbers[u], numbers[v], weight));
    live.unnamedProducts.forEach(
        p -> builder.product(p.coefficient, renumbered(p, v -> numbers[v])));
    for (StandingRow row : live.rows.values()) {
      if (row.soft) {
        row.products.forEach(p -> builder.product(p.coefficient, renumbered(p, v -> numbers[v])));
      } else {
        Polynomial.Builder sum = Polynomial.builder();
        row.products.forEach(p -> sum.add(p.coefficient, renumbered(p, v -> numbers[v])));
        builder.row(new Row(row.name, sum.build(), row.lower, row.upper));
      }
    }
    return builder.build();
  }

  /** Gives a variable of another problem the linear term and the domain of a slot. */
  static void declare(StandingProblem live, int v, ProblemBuilder builder, int number) {
    if (live.formulation.hasLinearTerms()) {
      builder.linear(number, live.get(v).linear);
    }
    if (live.formulation.hasDomains()) {
      builder.domain(number, live.get(v).domain);
    }
  }

  static int[] renumbered(Product product, IntUnaryOperator numberOf) {
    int[] factors = product.factors.clone();
    for (int i = 0; i < factors.length; i++) {
      factors[i] =
          factors[i] < 0 ? ~numberOf.applyAsInt(~factors[i]) : numberOf.applyAsInt(factors[i]);
    }
    return factors;
  }

  static IntStream slots(StandingProblem live) {
    return IntStream.range(0, live.slots()).filter(live::has);
  }

  private static int[] numbers(StandingProblem live) {
    int[] numbers = new int[live.slots()];
    for (int v = 0, next = 0; v < numbers.length; v++) {
      numbers[v] = live.has(v) ? next++ : StandingProblem.NONE;
    }
    return numbers;
  }

  public static byte[] toBytes(StandingProblem live) {
    var out = StateWriter.versioned();
    StoredProblem.write(live.shape, out);
    out.putInt(live.pairs.size()).putInt(live.variables());
    slots(live)
        .mapToObj(live::get)
        .forEach(
            variable -> {
              boolean limited = variable.pin != null || !variable.domain.equals(live.newDomain());
              out.putString(variable.label).putDouble(variable.linear).putBoolean(limited);
              if (limited) {
                out.putInt(variable.domain.type().ordinal())
                    .putDouble(variable.domain.lower())
                    .putDouble(variable.domain.upper());
                out.putBoolean(variable.pin != null)
                    .putInt(Objects.requireNonNullElse(variable.pin, 0));
              }
            });
    int[] numbers = numbers(live);
    live.pairs.forEach(
        (u, v, weight) -> out.putInt(numbers[u]).putInt(numbers[v]).putDouble(weight));
    write(live.unnamedProducts, numbers, out);
    out.putInt(live.rows.size());
    for (StandingRow row : live.rows.values()) {
      write(
          row.products,
          numbers,
          out.putString(row.name).putDouble(row.lower).putDouble(row.upper).putBoolean(row.soft));
    }
    return out.toBytes();
  }

  private static void write(Set<Product> products, int[] numbers, StateWriter out) {
    out.putInt(products.size());
    products.forEach(p -> out.putDouble(p.coefficient).putInts(renumbered(p, v -> numbers[v])));
  }

  public static StandingProblem fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    Problem shape = StoredProblem.read(in);
    int pairs = in.getInt();
    var live = new StandingProblem(shape, pairs);
    for (int left = in.getInt(); left > 0; left--) {
      int v = live.variable(in.getString());
      live.setLinear(v, in.getDouble());
      if (in.getBoolean()) {
        var domain = new Domain(Domain.Type.values()[in.getInt()], in.getDouble(), in.getDouble());
        boolean pinned = in.getBoolean();
        int pin = in.getInt();
        live.setLimits(v, domain, pinned ? pin : null);
      }
    }
    for (int left = pairs; left > 0; left--) {
      live.pairs.add(in.getInt(), in.getInt(), in.getDouble());
    }
    for (int left = in.getInt(); left > 0; left--) {
      live.addProduct(in.getDouble(), in.getInts());
    }
    for (int rows = in.getInt(); rows > 0; rows--) {
      var row = new StandingRow(in.getString(), in.getDouble(), in.getDouble(), in.getBoolean());
      for (int left = in.getInt(); left > 0; left--) {
        row.add(in.getDouble(), in.getInts());
      }
      live.setRow(row);
    }
    return live;
  }
}
