package org.neurosa.engine.mapping.paper;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.run.LocalLoop;
import org.neurosa.engine.run.Planner;

/** Problems, options and brute-force answers for the tests of this package. */
final class Cases {
  private Cases() {}

  /** Makes a problem with real weights around {@code scale}. */
  static Problem random(ProblemKind kind, int size, double density, double scale, long seed) {
    var random = new Random(seed);
    ProblemBuilder builder = Problem.builder(kind).variables(size);
    for (int u = 0; u < size; u++) {
      if (kind != ProblemKind.MAXCUT) {
        builder.linear(u, scale * (kind.isSet() ? 1 + random.nextDouble() : random.nextGaussian()));
      }
      for (int v = 0; v < u; v++) {
        if (random.nextDouble() < density) {
          builder.term(u, v, scale * random.nextGaussian());
        }
      }
    }
    return builder.build();
  }

  /** Makes a ring with weights of 1. */
  static Problem ring(ProblemKind kind, int size) {
    ProblemBuilder builder = Problem.builder(kind).variables(size);
    IntStream.range(0, size).forEach(v -> builder.term(v, (v + 1) % size, 1));
    return builder.build();
  }

  /** Lists the feasible assignments, best first. */
  static List<String> ranked(Problem problem) {
    int size = problem.variables();
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    return IntStream.range(0, 1 << size)
        .mapToObj(bits -> Integer.toBinaryString(bits | 1 << size).substring(1))
        .filter(assignment -> problem.violation(assignment).isEmpty())
        .sorted((a, b) -> Double.compare(sign * problem.objective(a), sign * problem.objective(b)))
        .toList();
  }

  /** Makes options from words such as {@code dt=0.1 cold-start=true table=0,1,100,0.5}. */
  static Options options(Mapping mapping, long steps, String words) {
    Map<String, String> given = new HashMap<>();
    for (String word : words.isEmpty() ? new String[0] : words.split(" ")) {
      given.put(word.substring(0, word.indexOf('=')), word.substring(word.indexOf('=') + 1));
    }
    var table = new ArrayList<Double>();
    if (given.containsKey("table")) {
      List.of(given.get("table").split(",")).forEach(cell -> table.add(Double.valueOf(cell)));
    }
    var paper =
        new PaperOptions(
            given.get("schedule"),
            table,
            given.get("noise"),
            number(given.get("t0")),
            number(given.get("c")),
            number(given.get("dt")),
            given.containsKey("bits") ? Integer.valueOf(given.get("bits")) : null,
            given.containsKey("cold-start"),
            given.get("arbiter"),
            number(given.get("bernoulli")),
            number(given.get("drop")),
            number(given.get("late")),
            given.containsKey("memory") ? Long.valueOf(given.get("memory")) : null);
    Options options =
        Options.defaults().withMapping(mapping).withSteps(steps).withSeed(1).withPaper(paper);
    return given.containsKey("memory")
        ? options
        : options.withPes(Integer.parseInt(given.getOrDefault("pes", "2")));
  }

  private static Double number(String text) {
    return text == null ? null : Double.valueOf(text);
  }

  static Planner.Plans plan(Problem problem, Options options) {
    return Planner.plan(0, "test", problem, options, 0, 1);
  }

  static List<Trace.Step> trace(Problem problem, Options options) {
    var steps = new ArrayList<Trace.Step>();
    LocalLoop.traced(plan(problem, options), 1, steps::add, (snapshot, gained) -> {})
        .run(() -> false);
    return steps;
  }
}
