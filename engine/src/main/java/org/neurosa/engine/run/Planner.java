package org.neurosa.engine.run;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Option;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.Problem;
import org.neurosa.engine.formulation.AnchoredEncoding;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.ModelEncoding;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.State;
import org.neurosa.engine.strategy.Portfolio;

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
    if (options.moveCost() > 0
        && (options.initial().isEmpty() || options.mapping() != Mapping.ENSEMBLE)) {
      throw new InvalidInputException(
          "%s counts moves from an earlier answer, in the default mapping. Drop it, or add %s or %s."
              .formatted(
                  Option.MOVE_COST.mention(), Option.INITIAL.mention(), Option.STANDING.mention()));
    }
    if (!options.mapping().countsSteps() && !options.paper().equals(PaperOptions.DEFAULTS)) {
      throw new InvalidInputException(
          "the %s mapping finds its own temperatures, and would ignore %s, %s, %s and their like. Drop them, or use %s or %s."
              .formatted(
                  options.mapping(),
                  Option.SCHEDULE.mention(),
                  Option.NOISE.mention(),
                  Option.T0.mention(),
                  Option.MAPPING.mention(Mapping.LOCKSTEP),
                  Option.MAPPING.mention(Mapping.PAPER)));
    }
    Pins pins = Pins.of(problem, options.fixedValues());
    Encoding encoding =
        options.moveCost() > 0
            ? new AnchoredEncoding(
                problem,
                pins,
                Pins.values(problem, options.initial().orElseThrow()),
                options.moveCost())
            : Formulation.of(problem.kind()).encode(problem, pins);
    var warnings = new ArrayList<>(problem.warnings());
    warnings.addAll(encoding.warnings());
    State start = start(encoding, options, warnings);
    long seed = options.seed().orElse(defaultSeed);
    Mapper.Layout layout =
        Mappers.of(options.mapping())
            .layOut(encoding.searchedAs(), options, options.pes().orElse(defaultPes));
    warnings.addAll(layout.warnings());
    int pes = layout.slices().size();
    var pePlans = new ArrayList<PePlan>();
    for (Mapper.Slice slice : layout.slices()) {
      pePlans.add(
          new PePlan(
              token,
              pePlans.size(),
              pes,
              options.mapping(),
              seed,
              slice.networks(),
              slice.settings(),
              options.exact() && encoding.searchedAs() instanceof ModelEncoding model
                  ? model
                  : null));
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

  /** Returns how many synapses a run's networks have at most, without building them. */
  public static long couplings(Problem problem, Mapping mapping) {
    Formulation kind = Formulation.of(problem.kind());
    return mapping == Mapping.ENSEMBLE ? kind.couplings(problem) : kind.spinCouplings(problem);
  }

  /** Estimates the heap that a run holds over all its PEs and the arbiter, before planning it. */
  public static long estimateBytes(Problem problem, Options options, int defaultPes) {
    long pairs = couplings(problem, options.mapping());
    long copies =
        switch (options.mapping()) {
          case ENSEMBLE, PAPER -> options.pes().orElse(defaultPes);
          case PARTITIONED, LOCKSTEP -> 2;
        };
    long variables = problem.variables();
    // A PE that works with HiGHS holds the model itself, its incidence, and a linear program.
    long exact =
        options.exact() && Formulation.of(problem.kind()).hasRows()
            ? 80 * pairs + 120 * variables
            : 0;
    long strategies =
        options.mapping() == Mapping.ENSEMBLE
            ? Portfolio.extraBytes(
                new Extent(variables, pairs, Formulation.of(problem.kind()).groups(problem)))
            : 0;
    return 64 * (pairs + variables) + copies * (80 * pairs + 240 * variables + strategies + exact);
  }

  /** Returns the state that a run starts from: the warm start, or else all 0, repaired. */
  private static State start(Encoding encoding, Options options, List<String> warnings) {
    Problem problem = encoding.problem();
    if (options.initial().isEmpty()) {
      return encoding.repaired(State.of(new int[problem.variables()]));
    }
    double[] values = Pins.values(problem, options.initial().get());
    int missing = 0;
    for (int v = 0; v < values.length; v++) {
      if (!problem.domain(v).contains(values[v])) {
        values[v] = 0;
        missing++;
      }
    }
    if (missing > 0) {
      warnings.add(
          "the initial solution has no value for %d of the %d variables; they start at %s"
              .formatted(missing, values.length, problem.kind().hasValues() ? "any" : "0"));
    }
    return encoding.state(values);
  }
}
