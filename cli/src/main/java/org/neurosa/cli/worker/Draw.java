package org.neurosa.cli.worker;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neurosa.BetaSchedule;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.SampleOptions;
import org.neurosa.Sampler;
import org.neurosa.Samples;
import org.neurosa.Solution;
import org.neurosa.cli.console.JsonLine;
import org.neurosa.formats.text.Json;

/** The part of a request that asks for many reads at once, and its answer. */
final class Draw {
  private final List<Double> betas = new ArrayList<>();
  private final List<String> initial = new ArrayList<>();
  private String method = "";
  private int reads;
  private long sweepsPerBeta = 1;
  private @Nullable Long sweeps;
  private boolean gibbs;
  private boolean randomOrder;

  Draw(Json json) {
    json.object(
        field -> {
          switch (field) {
            case "method" -> method = json.text();
            case "reads" -> reads = (int) Math.min(json.natural(), Integer.MAX_VALUE);
            case "sweeps" -> sweeps = json.natural();
            case "betas" ->
                json.array(
                    () -> betas.add(json.isText() ? Double.POSITIVE_INFINITY : json.number()));
            case "sweepsPerBeta" -> sweepsPerBeta = json.natural();
            case "rule" -> gibbs = json.text().equals("gibbs");
            case "order" -> randomOrder = json.text().equals("random");
            case "initial" -> json.array(() -> initial.add(json.text()));
            default -> throw Worker.unknown(field, json);
          }
        });
  }

  /** Draws with the seed, the PEs as threads, and the time limit less what is {@code spent}. */
  String answer(Problem problem, Options options, Duration spent) {
    Duration left =
        options
            .timeLimit()
            .map(limit -> Collections.max(List.of(limit.minus(spent), Duration.ofNanos(1))))
            .orElse(null);
    int threads = options.pes().orElse(SampleOptions.reads(1).threads());
    var sampler =
        new Sampler(
            new SampleOptions(reads, options.seed().orElse(null), sweeps, left, threads, initial));
    Samples samples =
        switch (method) {
          case "boltzmann" -> sampler.boltzmann(problem, betas.get(0));
          case "anneal" ->
              sampler.anneal(problem, new BetaSchedule(betas, sweepsPerBeta, gibbs, randomOrder));
          default -> sampler.minima(problem);
        };
    return JsonLine.of(
        "reads", samples.reads().size(),
        "assignments",
            samples.reads().stream().map(Solution::assignment).collect(Collectors.joining()),
        "sweeps", samples.sweeps(),
        "pes", threads,
        "kernel", samples.kernel(),
        "hot", samples.hot(),
        "cold", samples.cold(),
        "effectiveSize", samples.effectiveSize(),
        "logZ", samples.logZ(),
        "logZError", samples.logZError(),
        "warnings", String.join("\n", samples.warnings()));
  }
}
