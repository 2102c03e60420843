package org.neurosa;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The best state that a run saw, and how the run went.
 *
 * @param objective recomputed from the original problem
 * @param assignment one character a variable; {@code 1} is true, in the set, the spin +1, or the
 *     higher value. Empty unless every variable has two values
 * @param labels the variables' names, or none for 1 to n
 * @param solutions the best distinct solutions, if {@code top} asked for them
 * @param message why the run failed; empty otherwise
 * @param hot the temperature at which an anneal starts, in units of the objective
 * @param round the last arbitrated round
 * @param sweeps per lane; as a limit, with the same seed and PE count, it repeats the run
 * @param steps the same for {@code lockstep} and {@code paper}
 * @param updates chances to fire, over all lanes and PEs
 * @param values one number a variable, if the kind {@linkplain ProblemKind#hasValues() has values}
 * @param feasible whether every constraint holds; if not, a feasible answer may still exist
 * @param violations the worst of the broken constraints, up to 100
 * @param revision of the problem that a standing run has answered; null for other runs
 * @param hits how many independent anneals ended at this objective, and at least 1; 0 if none were
 *     counted
 * @param bound no answer is better than this, counting any move cost; null where none is known
 * @param gap the distance from the objective to the bound, as a share of the objective's size; null
 *     without a bound and a feasible answer
 * @param conflict with {@code INFEASIBLE}, the rows and pinned variables that cannot hold together
 * @param moved with a move cost, how many variables differ from the initial answer; else null
 * @param readMillis how long reading the problem took; null where it was built and not read, or
 *     nobody measured it
 * @param planMillis from then to the first answer, where the time limit and {@code elapsedMillis}
 *     start; null likewise
 */
public record Result(
    String id,
    ProblemKind problem,
    Sense sense,
    int variables,
    double objective,
    String assignment,
    List<String> labels,
    List<Solution> solutions,
    StopReason stopReason,
    String message,
    List<String> warnings,
    long seed,
    int pes,
    Mapping mapping,
    String kernel,
    double hot,
    double cold,
    long round,
    long sweeps,
    long steps,
    long updates,
    long elapsedMillis,
    long foundAtMillis,
    long foundAtRound,
    List<Double> values,
    boolean feasible,
    List<Violation> violations,
    @Nullable Long revision,
    long hits,
    Status status,
    @Nullable Double bound,
    @Nullable Double gap,
    List<String> conflict,
    @Nullable Integer moved,
    @Nullable Long readMillis,
    @Nullable Long planMillis) {
  public Result {
    labels = List.copyOf(labels);
    solutions = List.copyOf(solutions);
    warnings = List.copyOf(warnings);
    values = List.copyOf(values);
    violations = List.copyOf(violations);
    conflict = List.copyOf(conflict);
    // A result that was stored without a status is read with UNKNOWN.
    status = status == Status.UNKNOWN ? Status.unproven(feasible) : status;
  }
}
