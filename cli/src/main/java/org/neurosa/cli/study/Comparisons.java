package org.neurosa.cli.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.cli.report.Sample;

/** The studies that compare the final quality of the {@code paper} rule between settings. */
final class Comparisons {
  private static final String BOXES = "A dot is a run; a box holds the middle half of them.";
  private static final int SHORT_RUNS = 5;

  private Comparisons() {}

  /** The best objective that a run saw under a named setting. */
  record Outcome(Experiments.Run run, String setting, double objective) {
    double quality() {
      return run.graph().quality(objective);
    }
  }

  static Findings ablation(Experiments experiments, List<Graph> graphs) {
    var settings = new LinkedHashMap<String, String>();
    for (String schedule : List.of("fn", "inverse", "exp")) {
      for (String noise : List.of("exponential", "gaussian", "uniform")) {
        settings.put("--schedule " + schedule + " --noise " + noise, schedule + ", " + noise);
      }
    }
    var findings = new Findings();
    findings.compare(
        "Quality by schedule and noise", BOXES, groups(measure(experiments, graphs, settings)));
    return findings;
  }

  static Findings precision(Experiments experiments, List<Graph> graphs) {
    var settings = new LinkedHashMap<String, String>();
    List.of(64, 32, 16, 8)
        .forEach(bits -> settings.put("--threshold-bits " + bits, "bits: " + bits));
    var findings = new Findings();
    findings.compare(
        "Quality by the thresholds' bits", BOXES, groups(measure(experiments, graphs, settings)));
    return findings;
  }

  static Findings spikeLoss(Experiments experiments, List<Graph> graphs) {
    var settings = new LinkedHashMap<>(Map.of("", "none"));
    for (String rate : List.of("0.01", "0.1", "1")) {
      settings.put("--late-rate " + rate, "late " + rate);
    }
    for (String rate : List.of("1e-6", "1e-5", "1e-4", "1e-3")) {
      settings.put("--drop-rate " + rate, "dropped " + rate);
    }
    var findings = new Findings();
    findings.compare(
        "Quality by the share of spikes that are late or dropped",
        BOXES + " A dropped spike leaves its targets' potentials wrong for good.",
        groups(measure(experiments, graphs, settings)));
    return findings;
  }

  static Findings parallel(Experiments experiments, List<Graph> graphs) {
    List<Experiments.Run> runs =
        experiments.grid(graphs, List.of(""), experiments.runs() * (SHORT_RUNS + 1));
    List<Double> objectives =
        experiments.each(
            experiments.name(),
            IntStream.range(0, runs.size()).boxed().toList(),
            i -> experiments.solve(runs.get(i), i % (SHORT_RUNS + 1) == 0 ? SHORT_RUNS : 1));
    var outcomes = new ArrayList<Outcome>();
    for (int i = 0; i < runs.size(); i += SHORT_RUNS + 1) {
      Experiments.Run run = runs.get(i);
      Sample five = Sample.of(objectives.subList(i + 1, i + 1 + SHORT_RUNS), value -> value);
      double best = run.graph().problem().sense().prefers(1, 0) ? five.max() : five.min();
      outcomes.add(new Outcome(run, "one long run", objectives.get(i)));
      outcomes.add(new Outcome(runs.get(i + 1), "mean of five short runs", five.mean()));
      outcomes.add(new Outcome(runs.get(i + 1), "best of five short runs", best));
    }
    write(experiments, outcomes);
    var findings = new Findings();
    findings.compare(
        "Quality for the same total of steps",
        "A dot is a trial. The long run follows the short runs' curve five times as far.",
        groups(outcomes));
    return findings;
  }

  /** Runs each setting, given as its flags and its name. */
  private static List<Outcome> measure(
      Experiments experiments, List<Graph> graphs, Map<String, String> settings) {
    List<Outcome> outcomes =
        experiments.each(
            experiments.name(),
            experiments.grid(graphs, List.copyOf(settings.keySet()), experiments.runs()),
            run ->
                new Outcome(
                    run, settings.getOrDefault(run.flags(), ""), experiments.solve(run, 1)));
    write(experiments, outcomes);
    return outcomes;
  }

  private static void write(Experiments experiments, List<Outcome> outcomes) {
    try (CsvFile csv = experiments.csv("graph,setting,seed,objective,reference,quality")) {
      for (Outcome outcome : outcomes) {
        Graph graph = outcome.run().graph();
        csv.row(
            graph.name(),
            outcome.setting(),
            outcome.run().seed(),
            outcome.objective(),
            graph.reference(),
            outcome.quality());
      }
    }
  }

  private static Map<String, Sample> groups(List<Outcome> outcomes) {
    return groups(outcomes, Outcome::setting);
  }

  /** Groups qualities by a name, in the order in which the names come. */
  static Map<String, Sample> groups(List<Outcome> outcomes, Function<Outcome, String> name) {
    return outcomes.stream()
        .collect(
            Collectors.groupingBy(
                name,
                LinkedHashMap::new,
                Collectors.collectingAndThen(
                    Collectors.toList(), group -> Sample.of(group, Outcome::quality))));
  }
}
