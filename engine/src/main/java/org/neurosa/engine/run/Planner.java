package org.neurosa.engine.run;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.Problem;
import org.neurosa.engine.model.Encoding;
import org.neurosa.engine.model.Pins;
import org.neurosa.engine.model.Spins;

/** Turns a problem and its options into plans. It is a pure function. */
public final class Planner {
  private Planner() {}

  /**
   * The plans of one run.
   *
   * @param controlBytes the most that the control part of one of its grants can hold
   */
  public record Plans(Plan arbiter, List<PePlan> pes, long controlBytes) {}

  /**
   * Plans a run. {@code defaultSeed} and {@code defaultPes} apply where the options name none.
   *
   * @throws InvalidInputException if the options do not fit each other or the problem
   */
  public static Plans plan(
      long token, String id, Problem problem, Options options, long defaultSeed, int defaultPes) {
    Limits limits = Limits.of(options);
    if (!options.mapping().countsSteps() && !options.paper().equals(PaperOptions.DEFAULTS)) {
      throw new InvalidInputException(
          "the "
              + options.mapping()
              + " mapping finds its own temperatures, and would ignore --schedule, --noise, --t0"
              + " and their like. Drop them, or pass --mapping lockstep or --mapping paper.");
    }
    var encoding = new Encoding(problem, Pins.of(problem, options.fixed()));
    var warnings = new ArrayList<>(problem.warnings());
    warnings.addAll(encoding.warnings());
    byte[] start = start(encoding, options, warnings);
    long seed = options.seed().orElse(defaultSeed);
    Machine.Layout layout =
        Machines.of(options.mapping()).layOut(encoding, options, options.pes().orElse(defaultPes));
    warnings.addAll(layout.warnings());
    int pes = layout.slices().size();
    var pePlans = new ArrayList<PePlan>();
    for (Machine.Slice slice : layout.slices()) {
      pePlans.add(
          new PePlan(
              token,
              pePlans.size(),
              pes,
              options.mapping(),
              seed,
              slice.model(),
              slice.settings()));
    }
    var plan =
        new Plan(
            token,
            id,
            encoding,
            start,
            options.mapping(),
            seed,
            pes,
            limits,
            options.top(),
            layout.hot(),
            layout.cold(),
            List.copyOf(warnings),
            layout.settings());
    return new Plans(plan, pePlans, layout.controlBytes());
  }

  /** Estimates the heap that a run holds over all its PEs and the arbiter, before planning it. */
  public static long estimateBytes(Problem problem, Options options, int defaultPes) {
    long pairs = Encoding.couplings(problem);
    long copies =
        switch (options.mapping()) {
          case ENSEMBLE, PAPER -> options.pes().orElse(defaultPes);
          case PARTITIONED, LOCKSTEP -> 2;
        };
    long variables = problem.variables();
    return 64 * (pairs + variables) + copies * (80 * pairs + 240 * variables);
  }

  /** Returns the feasible state that a run starts from: the warm start, or else all OFF. */
  public static byte[] start(Encoding encoding, Options options, List<String> warnings) {
    Problem problem = encoding.problem();
    byte[] start = Spins.allOff(problem.variables());
    if (options.initial().isPresent()) {
      byte[] given = Pins.of(problem, options.initial().get());
      int missing = 0;
      for (int v = 0; v < start.length; v++) {
        missing += given[v] == 0 ? 1 : 0;
        start[v] = given[v] == 0 ? start[v] : given[v];
      }
      if (missing > 0) {
        warnings.add(
            "the initial solution has no value for %d of the %d variables; they start at 0"
                .formatted(missing, start.length));
      }
    }
    encoding.repair(start);
    return start;
  }
}
