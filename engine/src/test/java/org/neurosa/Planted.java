package org.neurosa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A problem that is built around its optimum, which only a sound search finds. */
public record Planted(Problem problem, double optimum) {
  /**
   * Random edges make no clique of more than four, and a core of 60 with 80% of its edges none of
   * 25.
   */
  public static Planted clique(int vertices) {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.CLIQUE).variables(vertices);
    for (int u = 0; u < vertices; u++) {
      builder.term(u, random.nextInt(vertices), 1).term(u, random.nextInt(vertices), 1);
      for (int v = u < 25 ? 0 : 25; u < 85 && v < u; v++) {
        if (u < 25 || random.nextDouble() < 0.8) {
          builder.term(u, v, 1);
        }
      }
    }
    return new Planted(builder.build(), 25);
  }

  public static Planted clauses() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.SAT).variables(3000);
    int[] hidden = random.ints(3000, 0, 2).toArray();
    for (int clauses = 0; clauses < 12_000; ) {
      int[] literals = random.ints(3, -3000, 3000).toArray();
      long holding =
          Arrays.stream(literals).filter(l -> l < 0 ? hidden[~l] == 0 : hidden[l] == 1).count();
      // With the mirror image a solution too, the literals' signs give nothing away.
      if ((holding == 1 || holding == 2)
          && Arrays.stream(literals).map(Polynomial::variable).distinct().count() == 3) {
        builder.softClause(1, literals);
        clauses++;
      }
    }
    return new Planted(builder.build(), 0);
  }

  public static Planted colouring() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.COLOURING).variables(300);
    for (int u = 0; u < 300; u++) {
      for (int v = 0; v < u; v++) {
        if (u < 12 || (u % 12 != v % 12 && random.nextDouble() < 0.3)) {
          builder.term(u, v, 1);
        }
      }
    }
    return new Planted(builder.build(), 12);
  }

  public static Planted threeParts() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.KCUT).variables(3000).groups(3);
    for (int edge = 0; edge < 15_000; edge++) {
      int u = random.nextInt(3000);
      builder.term(u, 3 * random.nextInt(1000) + (u + 1) % 3, 1);
    }
    return new Planted(builder.build(), 15_000);
  }

  /** The cost is lowest where the heaviest flows meet the shortest distances, as they do here. */
  public static Planted assignment(int n) {
    var random = new Random(1);
    List<Integer> place = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(place, random);
    double[][] flows = new double[n][n];
    double[][] distances = new double[n][n];
    double optimum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        int distance = random.nextInt(100);
        distances[place.get(i)][place.get(j)] = distance;
        distances[place.get(j)][place.get(i)] = distance;
        flows[i][j] = 100 - distance;
        optimum += distance * flows[i][j];
      }
    }
    return new Planted(
        Problem.builder(ProblemKind.QAP).matrices(flows, distances).build(), optimum);
  }

  /**
   * Each item is worth a price for what it uses, less a loss if it is not among the planted ones.
   */
  public static Planted knapsack() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(200).maximize();
    double optimum = 0;
    for (int r = 0; r < 8; r++) {
      Polynomial.Builder load = Polynomial.builder();
      double capacity = 0;
      for (int item = 0; item < 200; item++) {
        int use = random.nextInt(1, 100);
        load.add(use, item);
        builder.linear(item, use - (r == 0 && item % 3 != 0 ? random.nextInt(1, 40) : 0));
        capacity += item % 3 == 0 ? use : 0;
      }
      builder.row(Row.atMost("r" + r, load.build(), capacity));
      optimum += capacity;
    }
    return new Planted(builder.build(), optimum);
  }

  /** Its 24 items are few enough to find the optimum by trying every bag that fits. */
  public static Planted smallKnapsack() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(24).maximize();
    int[][] uses = new int[5][];
    int[] room = new int[uses.length];
    for (int r = 0; r < uses.length; r++) {
      uses[r] = random.ints(24, 1, 1000).toArray();
      room[r] = Arrays.stream(uses[r]).sum() / 3;
      Polynomial.Builder load = Polynomial.builder();
      for (int item = 0; item < 24; item++) {
        load.add(uses[r][item], item);
        builder.linear(item, uses[r][item] + random.nextInt(100));
      }
      builder.row(Row.atMost("r" + r, load.build(), room[r]));
    }
    Problem problem = builder.build();
    return new Planted(problem, bestBag(problem, uses, room, 0));
  }

  private static double bestBag(Problem problem, int[][] uses, int[] room, int item) {
    if (item == problem.variables()) {
      return 0;
    }
    int[] left = IntStream.range(0, room.length).map(r -> room[r] - uses[r][item]).toArray();
    double without = bestBag(problem, uses, room, item + 1);
    return Arrays.stream(left).anyMatch(free -> free < 0)
        ? without
        : Math.max(without, problem.linear(item) + bestBag(problem, uses, left, item + 1));
  }

  /**
   * Of each of 25 groups of 12 items, at most one can be taken. Further pairs conflict at random,
   * but none of the groups' first items. The relaxation takes half of every item, and is no guide.
   */
  public static Planted independentSet() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(300).maximize();
    for (int u = 0; u < 300; u++) {
      builder.linear(u, 1);
      for (int v = 0; v < u; v++) {
        if (u / 12 == v / 12 || (u % 12 + v % 12 > 0 && random.nextDouble() < 0.2)) {
          builder.row(Row.atMost(u + " or " + v, Polynomial.sum(u, v), 1));
        }
      }
    }
    return new Planted(builder.build(), 25);
  }

  /**
   * The first 100 sets cost 10 each and share the 600 elements out. Other sets take six elements at
   * random, and cost 11 or 12.
   */
  public static Planted cover() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(3000);
    Polynomial.Builder[] rows = new Polynomial.Builder[600];
    Arrays.setAll(rows, element -> Polynomial.builder());
    for (int set = 0; set < 3000; set++) {
      int variable = set;
      (set < 100 ? IntStream.range(6 * set, 6 * set + 6) : random.ints(0, 600).distinct().limit(6))
          .forEach(element -> rows[element].add(1, variable));
      builder.linear(set, set < 100 ? 10 : random.nextInt(11, 13));
    }
    Arrays.stream(rows).forEach(row -> builder.row(Row.atLeast("element", row.build(), 1)));
    return new Planted(builder.build(), 1000);
  }

  /**
   * A tour of 14 cities with Miller, Tucker and Zemlin's real positions. Only the legs of one
   * hidden tour cost 2. All others cost more.
   */
  public static Planted tour() {
    int n = 14;
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(n * n + n);
    for (int from = 0; from < n; from++) {
      builder.domain(n * n + from, Domain.continuous(0, n - 1));
      Polynomial.Builder leaving = Polynomial.builder();
      Polynomial.Builder entering = Polynomial.builder();
      for (int to = 0; to < n; to++) {
        if (to != from) {
          leaving.add(1, from * n + to);
          entering.add(1, to * n + from);
          builder.linear(from * n + to, to == (from + 5) % n ? 2 : random.nextInt(3, 30));
        }
        if (to != from && to > 0) {
          Polynomial order =
              Polynomial.builder()
                  .add(1, n * n + from)
                  .add(-1, n * n + to)
                  .add(n, from * n + to)
                  .build();
          builder.row(Row.atMost("order", order, n - 1));
        }
      }
      builder
          .row(Row.equalTo("leave", leaving.build(), 1))
          .row(Row.equalTo("enter", entering.build(), 1));
    }
    return new Planted(builder.build(), 2 * n);
  }

  /**
   * Loops of four random spins, each with one coupling that the hidden state breaks and that no
   * state can do without. With fields, each is along the hidden state.
   */
  public static Planted loops(int spins, int loops, boolean fields) {
    var random = new Random(1);
    int[] hidden = random.ints(spins, 0, 2).map(bit -> 2 * bit - 1).toArray();
    ProblemBuilder builder = Problem.builder(ProblemKind.ISING).variables(spins);
    for (int loop = 0; loop < loops; loop++) {
      int[] ring = random.ints(0, spins).distinct().limit(4).toArray();
      for (int i = 0; i < 4; i++) {
        int next = ring[(i + 1) % 4];
        builder.term(ring[i], next, (i == 0 ? 1 : -1) * hidden[ring[i]] * hidden[next]);
      }
    }
    int pulled = fields ? spins / 100 : 0;
    IntStream.range(0, pulled).forEach(v -> builder.linear(v, -hidden[v]));
    return new Planted(builder.build(), -2.0 * loops - pulled);
  }

  /**
   * Lights out: each cell's neighbours must add up to an odd or an even number, as those of some
   * hidden state do.
   */
  public static Planted parities(int side) {
    int cells = side * side;
    int[] hidden = new Random(1).ints(cells, 0, 2).toArray();
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(2 * cells);
    for (int cell = 0; cell < cells; cell++) {
      builder.domain(cells + cell, Domain.integer(0, 2));
      Polynomial.Builder sum = Polynomial.builder().add(-2, cells + cell);
      int count = 0;
      for (int other = 0; other < cells; other++) {
        if (Math.abs(other / side - cell / side) + Math.abs(other % side - cell % side) <= 1) {
          sum.add(1, other);
          count += hidden[other];
        }
      }
      builder.row(Row.equalTo("cell", sum.build(), count % 2));
    }
    return new Planted(builder.build(), 0);
  }

  /**
   * The same as a model of one bit for each facility and place. Only moves that keep its rows get
   * anywhere.
   */
  public static Planted assignmentInBits(int n) {
    Planted planted = assignment(n);
    Problem qap = planted.problem();
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(n * n);
    for (int i = 0; i < n; i++) {
      int line = i;
      builder
          .row(
              Row.equalTo(
                  "facility",
                  Polynomial.sum(IntStream.range(0, n).map(p -> line * n + p).toArray()),
                  1))
          .row(
              Row.equalTo(
                  "place",
                  Polynomial.sum(IntStream.range(0, n).map(f -> f * n + line).toArray()),
                  1));
    }
    for (int u = 0; u < n * n; u++) {
      for (int v = 0; v < u - u % n; v++) {
        builder.term(u, v, qap.flow(u / n, v / n) * qap.distance(u % n, v % n));
      }
    }
    return new Planted(builder.build(), planted.optimum());
  }
}
