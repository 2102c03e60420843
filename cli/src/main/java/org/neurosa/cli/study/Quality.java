package org.neurosa.cli.study;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.cli.study.Comparisons.Outcome;

/** The distribution of the {@code paper} rule's quality in the paper's classes of graphs. */
final class Quality {
  private static final List<Measure> MEASURES =
      List.of(
          new Measure("nodes", "The number of vertices.", GraphMeasures::nodes, 1000, 3000),
          new Measure("fan-out", "Edges per node.", GraphMeasures::fanOut, 4, 8, 16),
          new Measure("entropy", "Of the degrees, in bits.", GraphMeasures::entropy, 2, 4),
          new Measure(
              "transitivity",
              "The share of paths of two edges that a third edge closes.",
              GraphMeasures::transitivity,
              0.001,
              0.05,
              0.14));

  private Quality() {}

  /** A measure, with the upper bounds of all its classes but the last. */
  private record Measure(
      String name, String meaning, ToDoubleFunction<GraphMeasures> value, double... bounds) {
    String classOf(GraphMeasures shape) {
      for (double bound : bounds) {
        if (value.applyAsDouble(shape) <= bound) {
          return name + " up to " + Text.number(bound);
        }
      }
      return name + " above " + Text.number(bounds[bounds.length - 1]);
    }
  }

  static Findings run(Experiments experiments, List<Graph> graphs) {
    List<Outcome> outcomes =
        experiments.each(
            experiments.name(),
            experiments.grid(graphs, List.of(""), experiments.runs()),
            run -> new Outcome(run, "", experiments.solve(run, 1)));
    var shapes = new HashMap<Graph, GraphMeasures>();
    graphs.forEach(graph -> shapes.put(graph, GraphMeasures.of(graph.problem())));
    try (CsvFile csv =
        experiments.csv(
            "graph,nodes,fan_out,entropy,transitivity,seed,objective,reference,quality")) {
      for (Outcome outcome : outcomes) {
        Graph graph = outcome.run().graph();
        GraphMeasures shape = shapeOf(outcome, shapes);
        csv.row(
            graph.name(),
            shape.nodes(),
            shape.fanOut(),
            shape.entropy(),
            shape.transitivity(),
            outcome.run().seed(),
            outcome.objective(),
            graph.reference(),
            outcome.quality());
      }
    }
    var findings = new Findings();
    for (Measure measure : MEASURES) {
      Comparator<Outcome> rising =
          Comparator.comparingDouble(o -> measure.value().applyAsDouble(shapeOf(o, shapes)));
      findings.compare(
          "Quality by " + measure.name(),
          measure.meaning() + " A dot is a run.",
          Comparisons.groups(
              outcomes.stream().sorted(rising).toList(),
              outcome -> measure.classOf(shapeOf(outcome, shapes))));
    }
    return findings;
  }

  private static GraphMeasures shapeOf(Outcome outcome, Map<Graph, GraphMeasures> shapes) {
    return Objects.requireNonNull(shapes.get(outcome.run().graph()));
  }
}
