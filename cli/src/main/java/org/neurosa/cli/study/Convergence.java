package org.neurosa.cli.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.neurosa.Mapping;
import org.neurosa.cli.report.Chart;
import org.neurosa.cli.report.Chart.Mark;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.cli.report.Sample;
import org.neurosa.engine.mapping.paper.Trace;

/** The studies of how the {@code paper} rule improves over time. */
final class Convergence {
  /** The state is looked at once in this many steps, or less often in very long runs. */
  private static final long LOOK_EVERY = 100;

  private static final long MOST_LOOKS = 2_000_000;
  private static final String COLD = "--cold-start";

  private Convergence() {}

  /** A state that was better than all before it, by {@code size}, after {@code waited} steps. */
  private record Gain(long step, double objective, double size, long waited) {
    double stepsPerUnit() {
      return (double) waited / size;
    }

    double shareOfRun() {
      return (double) waited / (double) step;
    }
  }

  /** A run's gains, and its states at steps that are evenly spread on a logarithmic axis. */
  private static final class Curve implements Consumer<Trace.Step> {
    final Experiments.Run run;
    final List<Gain> gains = new ArrayList<>();
    final List<Trace.Step> states = new ArrayList<>();
    private Gain best = new Gain(0, Double.NaN, 0, 0);
    private double nextState;

    Curve(Experiments.Run run) {
      this.run = run;
    }

    @Override
    public void accept(Trace.Step step) {
      if ((double) step.number() >= nextState) {
        states.add(step);
        nextState = 1.03 * (double) step.number();
      }
      if (best.step() == 0
          || run.graph().problem().sense().prefers(step.objective(), best.objective())) {
        double size = Math.abs(step.objective() - best.objective());
        best = new Gain(step.number(), step.objective(), size, step.number() - best.step());
        gains.add(best);
      }
    }

    double quality(double objective) {
      return run.graph().quality(objective);
    }

    double stepsTo(double quality) {
      return gains.stream()
          .filter(gain -> quality(gain.objective()) >= quality)
          .mapToDouble(gain -> (double) gain.step())
          .findFirst()
          .orElse(Double.POSITIVE_INFINITY);
    }

    String start() {
      return run.flags().equals(COLD) ? "cold start" : "hot start";
    }
  }

  static Findings coldStart(Experiments experiments, List<Graph> graphs) {
    List<Curve> curves = follow(experiments, graphs, List.of("", COLD));
    try (CsvFile csv = experiments.csv("graph,setting,seed,step,objective,quality")) {
      for (Curve curve : curves) {
        for (Trace.Step state : curve.states) {
          csv.row(
              curve.run.graph().name(),
              curve.start(),
              curve.run.seed(),
              state.number(),
              state.objective(),
              curve.quality(state.objective()));
        }
      }
    }
    var now =
        new Chart(
            "The present state", "Reheating gives up the cold start's state.", "step", "quality");
    var best = new Chart("The best state so far", "A line is a run.", "step", "quality");
    for (Curve c : curves) {
      now.add(
          Mark.LINE, c.start(), c.states, s -> (double) s.number(), s -> c.quality(s.objective()));
      best.add(
          Mark.STEPS, c.start(), c.gains, g -> (double) g.step(), g -> c.quality(g.objective()));
    }
    var findings = new Findings();
    findings.charts().addAll(List.of(now.logX(), best.logX()));
    for (String start : List.of("hot start", "cold start")) {
      List<Curve> some = curves.stream().filter(curve -> curve.start().equals(start)).toList();
      findings.say(
          "%s, medians: quality 0.95 %s, 0.99 %s, and %.5f in the end",
          start,
          when(Sample.of(some, curve -> curve.stepsTo(0.95)).median()),
          when(Sample.of(some, curve -> curve.stepsTo(0.99)).median()),
          Sample.of(some, curve -> curve.quality(curve.best.objective())).median());
    }
    return findings;
  }

  private static String when(double step) {
    return Double.isFinite(step) ? String.format(Locale.ROOT, "at step %,.0f", step) : "never";
  }

  static Findings gain(Experiments experiments, List<Graph> graphs) {
    List<Curve> curves = follow(experiments, graphs, List.of(""));
    try (CsvFile csv =
        experiments.csv("graph,seed,step,objective,quality,steps_per_unit,share_of_run")) {
      for (Curve curve : curves) {
        for (Gain gain : curve.gains) {
          csv.row(
              curve.run.graph().name(),
              curve.run.seed(),
              gain.step(),
              gain.objective(),
              curve.quality(gain.objective()),
              gain.stepsPerUnit(),
              gain.shareOfRun());
        }
      }
    }
    String dot = "A dot is a gain in the last 3% of quality.";
    var cost = new Chart("Steps per unit of gain", dot, "quality", "steps per unit").logY();
    var share = new Chart("Share of the run so far that a gain took", dot, "quality", "share");
    var findings = new Findings();
    findings.charts().addAll(List.of(cost, share));
    for (Graph graph : graphs) {
      var late = new ArrayList<Gain>();
      var last = new ArrayList<Gain>();
      for (Curve curve : curves.stream().filter(c -> c.run.graph().equals(graph)).toList()) {
        double floor = curve.quality(curve.best.objective()) - 0.03;
        curve.gains.stream().filter(g -> graph.quality(g.objective()) >= floor).forEach(late::add);
        last.add(curve.best);
      }
      cost.add(
          Mark.DOTS, graph.name(), late, g -> graph.quality(g.objective()), Gain::stepsPerUnit);
      share.add(Mark.DOTS, graph.name(), late, g -> graph.quality(g.objective()), Gain::shareOfRun);
      findings.say(
          "%s, medians: a unit of gain in the last 3%% takes %,.0f steps; the last gain takes %,.0f"
              + " steps a unit, and %.0f%% of the run up to it",
          graph.name(),
          Sample.of(late, Gain::stepsPerUnit).median(),
          Sample.of(last, Gain::stepsPerUnit).median(),
          100 * Sample.of(last, Gain::shareOfRun).median());
    }
    return findings;
  }

  private static List<Curve> follow(
      Experiments experiments, List<Graph> graphs, List<String> settings) {
    long every = Math.max(LOOK_EVERY, experiments.steps() / MOST_LOOKS);
    return experiments.each(
        experiments.name(),
        experiments.grid(graphs, settings, experiments.runs()),
        run -> {
          var curve = new Curve(run);
          experiments.trace(run, Mapping.PAPER, every, curve);
          return curve;
        });
  }
}
