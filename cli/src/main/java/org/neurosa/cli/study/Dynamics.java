package org.neurosa.cli.study;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.neurosa.Mapping;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.report.Chart;
import org.neurosa.cli.report.Chart.Mark;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.cli.study.Recording.Moment;
import org.neurosa.engine.mapping.paper.Trace;

/** Follows one lockstep run on each graph, spike by spike. */
final class Dynamics {
  private Dynamics() {}

  static Findings run(Experiments experiments, List<Graph> graphs) {
    List<Recording> recordings =
        experiments.each(
            experiments.name(),
            experiments.grid(graphs, List.of(""), 1),
            run -> {
              var recording = new Recording(run.graph(), experiments.steps());
              experiments.trace(run, Mapping.LOCKSTEP, 1, recording);
              return recording;
            });
    var findings = new Findings();
    try (CsvFile steps =
            experiments.csv(
                "graph,step,neuron,spike,threshold,active,objective,temperature,distance");
        CsvFile windows =
            experiments.report().csv(experiments.name() + "-pca", "graph,window,pc1,pc2,pc3")) {
      for (Recording recording : recordings) {
        Graph graph = recording.graph;
        recording.moments.forEach(moment -> write(graph, moment, steps));
        Pca pca = recording.trajectory();
        int window = 0;
        for (double[] point : pca.points()) {
          windows.row(graph.name(), ++window, point[0], point[1], point[2]);
        }
        findings.say(
            "%s: best %s, against a reference of %s; %s",
            graph.name(),
            Text.number(recording.best()),
            Text.number(graph.reference()),
            recording.nearAt() == 0 ? "99% is not reached" : "99% at step " + recording.nearAt());
        plot(recording, findings.charts());
        findings.charts().add(trajectory(graph, pca, 1));
        findings.charts().add(trajectory(graph, pca, 2));
      }
    }
    return findings;
  }

  private static void write(Graph graph, Moment moment, CsvFile csv) {
    Trace.Step step = moment.step();
    csv.row(
        graph.name(),
        step.number(),
        step.spike() == 0 ? "" : graph.problem().label(step.variable()),
        step.spikeName(),
        step.threshold(),
        step.active(),
        step.objective(),
        step.temperature(),
        moment.distance());
  }

  private static void plot(Recording recording, List<Chart> charts) {
    Graph graph = recording.graph;
    List<Moment> all = recording.moments;
    charts.add(convergence(graph, "convergence", all));
    charts.add(convergence(graph, "the second half", all.subList(all.size() / 2, all.size())));
    charts.add(
        chart(graph, "raster", "A sample of the accepted spikes.", "neuron")
            .add(Mark.DOTS, "ON", all, Moment::number, neuronOf(1))
            .add(Mark.DOTS, "OFF", all, Moment::number, neuronOf(-1)));
    // The first steps are so hot that they would flatten all the others.
    List<Moment> cooled = all.subList(all.size() / 10, all.size());
    String bounds =
        "What the accepted spikes passed, after the first tenth of the run. The noise keeps"
            + " thresholds between T·ln 2.5 and T·ln 1e-6.";
    charts.add(
        chart(graph, "thresholds", bounds, "threshold")
            .add(Mark.DOTS, "threshold", cooled, Moment::number, m -> m.step().threshold())
            .add(Mark.DASHES, "FN envelope", cooled, Moment::number, envelope(2.5))
            .add(Mark.DASHES, "FN envelope", cooled, Moment::number, envelope(1e-6)));
    charts.add(
        chart(
                graph,
                "active neurons",
                "Those above their thresholds; one of them fires.",
                "neurons")
            .add(Mark.DOTS, "active", all, Moment::number, m -> m.step().active()));
    if (recording.knowsGroundState()) {
      String caption =
          "Spins that differ from a ground state found by brute force. The mirror image of a cut"
              + " is at the top.";
      charts.add(
          chart(graph, "distance to the ground state", caption, "spins")
              .add(Mark.STEPS, "distance", all, Moment::number, Moment::distance));
    }
  }

  private static Chart convergence(Graph graph, String title, List<Moment> moments) {
    return chart(graph, title, "The objective of the present state.", "objective")
        .add(Mark.LINE, "objective", moments, Moment::number, m -> m.step().objective())
        .add(Mark.DASHES, "reference", moments, Moment::number, m -> graph.reference());
  }

  private static ToDoubleFunction<Moment> neuronOf(int spike) {
    return moment -> moment.step().spike() == spike ? moment.step().variable() + 1 : Double.NaN;
  }

  private static ToDoubleFunction<Moment> envelope(double bound) {
    return moment -> moment.step().temperature() * Math.log(bound);
  }

  private static Chart chart(Graph graph, String title, String caption, String yName) {
    return new Chart(graph.name() + ": " + title, caption, "step", yName);
  }

  private static Chart trajectory(Graph graph, Pca pca, int component) {
    return new Chart(
            graph.name() + ": PCA trajectory, components 1 and " + (component + 1),
            "Each pair's spikes in a moving window, from light (hot) to dark (cold).",
            axis(pca, 0),
            axis(pca, component))
        .add(Mark.PATH, "trajectory", pca.points(), point -> point[0], point -> point[component]);
  }

  private static String axis(Pca pca, int component) {
    return String.format(
        Locale.ROOT,
        "PC%d, %.1f%% of the variance",
        component + 1,
        100 * pca.explained()[component]);
  }
}
