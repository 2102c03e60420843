package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.PairRule;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.terms.ExactSum;

/** Cuts one region out of a changing problem, in time that grows with the region alone. */
final class RegionCutter {
  /** Each centre gets this much of a region at least, so that it is more than a scatter. */
  private static final int VISITS_PER_CENTRE = 256;

  private final StandingAnswer answer;
  private final StandingProblem problem;

  /** Any vertex of a clique rules out all but its neighbours, so none can be left outside. */
  private final boolean complete;

  private final Set<StandingRow> opened = new HashSet<>();
  private Extract extract;
  private long left;

  RegionCutter(StandingAnswer answer) {
    this.answer = answer;
    problem = answer.problem;
    complete = problem.rule == PairRule.COMPLETE;
    extract = new Extract(problem, false);
  }

  /** Returns the work of visiting every variable of a problem with all its terms. */
  static long visits(StandingProblem problem, Size size) {
    long complement =
        problem.rule == PairRule.COMPLETE ? size.variables() * size.variables() / 2 : 0;
    return size.variables() + 2 * size.pairs() + 2 * size.factors() + complement;
  }

  /** Takes the whole problem, with the labels that a conflict would name. */
  Region whole(double moveCost) {
    answer.changed.drain();
    extract =
        Extract.whole(problem, problem.formulation.hasRows(), v -> problem.get(v).pin == null);
    return finish(extract.leading, moveCost);
  }

  /** Takes about so many visits around broken rows and the latest changes, or else at random. */
  Region part(long visits, double moveCost, RandomStream random) {
    left = visits;
    long centres = visits / VISITS_PER_CENTRE;
    int[] changed = answer.changed.drain();
    answer.members.stream().filter(v -> problem.get(v).pin == null).forEach(extract::number);
    // Rows that cannot be mended must not take every region, so each starts at a random one.
    answer.brokenRows.stream()
        .skip(random.nextInt(Math.max(1, answer.brokenRows.size())))
        .limit(centres)
        .forEach(this::open);
    Arrays.stream(changed, (int) Math.max(0, changed.length - centres), changed.length)
        .forEach(this::free);
    grow(visits, random);
    int own = extract.slots.size();
    var products = new LinkedHashSet<Product>();
    extract.slots.forEach(v -> products.addAll(problem.get(v).products));
    products.stream()
        .map(product -> product.row)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(extract::addSlacks);
    int free = extract.slots.size();
    answer.members.forEach(extract::number);
    addPairs(own);
    addProducts(products);
    return finish(free, moveCost);
  }

  /** Frees variables breadth first, and goes on from a random one where that runs dry. */
  private void grow(long visits, RandomStream random) {
    for (int head = 0, jumps = 0; left > 0 && jumps < visits; ) {
      if (head == extract.slots.size()) {
        jumps++;
        free(random.nextInt(problem.slots()));
        continue;
      }
      int v = extract.slots.get(head++);
      for (int end = problem.pairs.first(v);
          end != Pairs.NONE && left > 0;
          end = problem.pairs.next(end)) {
        free(problem.pairs.neighbour(end));
      }
      boolean leads = !isUnchosen(v);
      for (Product product : problem.get(v).products) {
        if (product.row == null) {
          product.variables().forEach(this::free);
        } else if (leads || product.row.isEquation()) {
          open(product.row);
        }
      }
    }
  }

  private void open(StandingRow row) {
    if (opened.add(row)) {
      for (var terms = row.products.iterator(); left > 0 && terms.hasNext(); ) {
        terms
            .next()
            .variables()
            .filter(v -> row.isEquation() || !isUnchosen(v))
            .forEach(this::free);
      }
    }
  }

  /**
   * Returns whether a variable is at 0 in an equation, and so can move only with the rest of it.
   */
  private boolean isUnchosen(int v) {
    return answer.values[v] == 0 && equationOf(v) != null;
  }

  private @Nullable StandingRow equationOf(int v) {
    for (Product product : problem.get(v).products) {
      if (product.row != null && product.row.isEquation()) {
        return product.row;
      }
    }
    return null;
  }

  /** Frees a variable together with the others of its first equation. */
  private void free(int v) {
    StandingRow equation = freeAlone(v) ? equationOf(v) : null;
    if (equation != null && opened.add(equation)) {
      for (var terms = equation.products.iterator(); left > 0 && terms.hasNext(); ) {
        terms.next().variables().forEach(this::freeAlone);
      }
    }
  }

  private boolean freeAlone(int v) {
    if (left <= 0 || !problem.has(v) || problem.get(v).pin != null || extract.find(v) >= 0) {
      return false;
    }
    long cost =
        1L
            + problem.pairs.degree(v)
            + 2L * problem.get(v).products.size()
            + (complete ? extract.slots.size() : 0);
    // A hub that would not fit is held, until a larger region takes it.
    boolean fits = cost - VISITS_PER_CENTRE <= left;
    if (fits) {
      extract.number(v);
    }
    left -= fits ? cost : 1;
    return fits;
  }

  private void addPairs(int free) {
    Pairs pairs = problem.pairs;
    for (int i = 0, last = complete ? extract.slots.size() : free; i < last; i++) {
      for (int end = pairs.first(extract.slots.get(i)); end != Pairs.NONE; end = pairs.next(end)) {
        int other =
            complete ? extract.find(pairs.neighbour(end)) : extract.number(pairs.neighbour(end));
        if (other >= i) {
          extract.builder.term(i, other, pairs.weightAt(end));
        }
      }
    }
  }

  /**
   * A row keeps the terms that have a free variable. The load of the others goes into its bounds.
   */
  private void addProducts(Set<Product> products) {
    var rows = new LinkedHashMap<StandingRow, List<Product>>();
    for (Product product : products) {
      if (product.row == null) {
        extract.addProduct(product);
      } else {
        rows.computeIfAbsent(product.row, unused -> new ArrayList<>()).add(product);
      }
    }
    rows.forEach(
        (row, terms) -> {
          var held = new ExactSum();
          held.add(row.load);
          terms.forEach(term -> held.addProduct(term.coefficient, -term.of(answer.values)));
          extract.addRow(row, terms, held.value());
        });
  }

  private Region finish(int free, double moveCost) {
    var start = new ArrayList<Double>();
    for (int v : extract.slots) {
      int number = start.size();
      double value =
          v == StandingProblem.NONE
              ? extract.slackValues.getOrDefault(number, 0.0)
              : answer.values[v];
      start.add(value);
      // A pin is a whole number of 32 bits, so any other value is held by bounds.
      if (number >= free && value != (int) value) {
        extract.builder.domain(number, Domain.continuous(value, value));
      }
    }
    if (moveCost > 0 && problem.rule == PairRule.CUT) {
      tieToPosts(free, moveCost, start);
    } else if (moveCost > 0 && problem.formulation.hasLinearTerms()) {
      for (int i = 0; i < free; i++) {
        int v = extract.slots.get(i);
        start.set(
            i, v == StandingProblem.NONE || problem.get(v).isReal() ? start.get(i) : anchor(v));
      }
    }
    return new Region(
        extract.builder.build(),
        extract.slots.stream().limit(free).mapToInt(v -> v).toArray(),
        start.stream().mapToDouble(value -> value).toArray());
  }

  /** A feasible answer is about to be published, and so to become the anchor. */
  private double anchor(int v) {
    return answer.isFeasible() ? answer.values[v] : answer.table.anchor[v];
  }

  /**
   * A cut has no linear terms, so a vertex pays for a move by an edge to a held one of its side.
   */
  private void tieToPosts(int free, double moveCost, List<Double> start) {
    var posts = new HashMap<Double, Integer>();
    for (int i = 0; i < free; i++) {
      double side = anchor(extract.slots.get(i));
      if (problem.newDomain().contains(side)) {
        if (posts.putIfAbsent(side, start.size()) == null) {
          start.add(side);
          extract.builder.variables(start.size());
        }
        extract.builder.term(i, Objects.requireNonNull(posts.get(side)), -moveCost);
      }
    }
  }
}
