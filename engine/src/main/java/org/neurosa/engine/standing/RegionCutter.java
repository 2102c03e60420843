package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.PairRule;
import org.neurosa.engine.terms.ExactSum;

/** Makes one {@link Region}, in time that grows with that and not with the problem. */
final class RegionCutter {
  /** Each centre gets this much of a region at least, so that it is more than a scatter. */
  private static final int VISITS_PER_CENTRE = 256;

  private final StandingAnswer answer;
  private final StandingProblem problem;

  /**
   * A clique's vertices are in conflict with all that are not their neighbours, so none can be held
   * outside.
   */
  private final boolean complete;

  private final List<Integer> slots = new ArrayList<>();
  private final Map<Integer, Integer> numbers = new HashMap<>();

  /** Takes the place of that map for a whole problem, with each number plus 1. */
  private int[] allNumbers = new int[0];

  private final ProblemBuilder builder;
  private long left;

  RegionCutter(StandingAnswer answer) {
    this.answer = answer;
    problem = answer.problem;
    complete = problem.rule == PairRule.COMPLETE;
    builder = problem.builder();
  }

  Region cut(long visits, double moveCost, RandomStream random) {
    int[] centres = answer.changed.drain();
    left = Region.visits(problem.kind(), problem.size()) <= visits ? Long.MAX_VALUE : visits;
    if (left == Long.MAX_VALUE) {
      allNumbers = new int[problem.slots()];
      StandingProblems.slots(problem).forEach(this::free);
    } else {

      answer.members.stream().filter(v -> problem.get(v).pin == null).forEach(this::number);
      Arrays.stream(
              centres,
              (int) Math.max(0, centres.length - visits / VISITS_PER_CENTRE),
              centres.length)
          .forEach(this::free);
      grow(visits, random);
    }
    int free = slots.size();
    answer.members.forEach(this::number);
    addPairs(free);
    addProducts(free);
    var start = new ArrayList<Integer>();
    slots.forEach(v -> start.add(answer.values[v]));
    if (moveCost > 0) {
      anchor(free, moveCost, start);
    }
    List<String> labels = slots.subList(0, free).stream().map(v -> problem.get(v).label).toList();
    return new Region(
        labels, builder.build(), start.stream().mapToInt(Integer::intValue).toArray());
  }

  /** Frees variables breadth first, and goes on from a random one where that runs dry. */
  private void grow(long visits, RandomStream random) {
    var opened = new HashSet<StandingRow>();
    for (int head = 0, jumps = 0; left > 0 && jumps < visits; ) {
      if (head == slots.size()) {
        jumps++;
        free(random.nextInt(problem.slots()));
        continue;
      }
      int v = slots.get(head++);
      for (int end = problem.pairs.first(v);
          end != Pairs.NONE && left > 0;
          end = problem.pairs.next(end)) {
        free(problem.pairs.neighbour(end));
      }
      for (Product product : problem.get(v).products) {
        if (product.row == null || opened.add(product.row)) {
          var near = (product.row == null ? Set.of(product) : product.row.products).iterator();
          while (left > 0 && near.hasNext()) {
            Arrays.stream(near.next().factors).map(Polynomial::variable).forEach(this::free);
          }
        }
      }
    }
  }

  private void free(int v) {
    if (left > 0 && problem.has(v) && problem.get(v).pin == null && find(v) < 0) {
      long cost =
          1L
              + problem.pairs.degree(v)
              + 2L * problem.get(v).products.size()
              + (complete ? slots.size() : 0);
      // A hub that would not fit is held, until a larger region takes it.
      if (cost - VISITS_PER_CENTRE <= left) {
        number(v);
        left -= cost;
      } else {
        left--;
      }
    }
  }

  /** Returns a slot's number in the region, or −1. */
  private int find(int v) {
    return allNumbers.length > 0 ? allNumbers[v] - 1 : numbers.getOrDefault(v, -1);
  }

  /** Returns a slot's number in the region, and adds it if it has none. */
  private int number(int v) {
    int known = find(v);
    if (known >= 0) {
      return known;
    } else if (allNumbers.length > 0) {
      allNumbers[v] = slots.size() + 1;
    } else {
      numbers.put(v, slots.size());
    }
    slots.add(v);
    StandingProblems.declare(problem, v, builder.variables(slots.size()), slots.size() - 1);
    return slots.size() - 1;
  }

  private void addPairs(int free) {
    Pairs pairs = problem.pairs;
    for (int i = 0, last = complete ? slots.size() : free; i < last; i++) {
      for (int end = pairs.first(slots.get(i)); end != Pairs.NONE; end = pairs.next(end)) {
        int other = complete ? find(pairs.neighbour(end)) : number(pairs.neighbour(end));
        if (other >= i) {
          builder.term(i, other, pairs.weightAt(end));
        }
      }
    }
  }

  /**
   * A row keeps the terms that have a free variable. The load of the others goes into its bounds.
   */
  private void addProducts(int free) {
    var products = new LinkedHashSet<Product>();
    slots.subList(0, free).forEach(v -> products.addAll(problem.get(v).products));
    var rows = new LinkedHashMap<StandingRow, List<Product>>();
    for (Product product : products) {
      StandingRow row = product.constraint();
      if (row == null) {
        builder.product(product.coefficient, StandingProblems.renumbered(product, this::number));
      } else {
        rows.computeIfAbsent(row, unused -> new ArrayList<>()).add(product);
      }
    }
    rows.forEach(
        (row, terms) -> {
          var held = new ExactSum();
          held.add(row.load);
          Polynomial.Builder sum = Polynomial.builder();
          for (Product product : terms) {
            held.addProduct(product.coefficient, -product.of(answer.values));
            sum.add(product.coefficient, StandingProblems.renumbered(product, this::number));
          }
          builder.row(new Row("", sum.build(), row.lower - held.value(), row.upper - held.value()));
        });
  }

  /**
   * Makes the search pay for leaving a published value, where the kind has a term that can say so.
   */
  private void anchor(int free, double moveCost, List<Integer> start) {
    double penalty = problem.sense() == Sense.MAX ? -moveCost : moveCost;
    var posts = new HashMap<Integer, Integer>();
    for (int i = 0; i < free; i++) {
      int home = answer.published[slots.get(i)];
      Domain domain = problem.get(slots.get(i)).domain;
      if (!domain.contains(home)) {
        continue;
      }
      if (problem.rule == PairRule.CUT) {
        int post =
            posts.computeIfAbsent(
                home,
                value -> {
                  start.add(value);
                  builder.variables(start.size());
                  return start.size() - 1;
                });
        builder.term(i, post, penalty);
      } else if (problem.formulation.hasLinearTerms() && domain.hasTwoValues()) {
        builder.linear(
            i, (home == domain.lower() ? penalty : -penalty) / (domain.upper() - domain.lower()));
      }
    }
  }
}
