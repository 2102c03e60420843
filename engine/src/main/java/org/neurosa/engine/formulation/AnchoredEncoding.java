package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateWriter;

/**
 * A problem in which each whole variable pays for differing from an earlier answer, the anchor. Its
 * scores include that, and its networks are those of a problem that has it in its objective.
 */
public final class AnchoredEncoding implements Encoding {
  private final Problem problem;

  /** NaN for a variable that moves for free. */
  private final double[] anchor;

  private final double moveCost;

  /**
   * The variables with more than two values. Each gets a bit, after all variables, that has to be
   * ON for it to move.
   */
  private final int[] flagged;

  private final Encoding priced;

  /** Takes a value for each variable, or NaN where the earlier answer has none. */
  public AnchoredEncoding(Problem problem, Pins pins, double[] earlier, double moveCost) {
    this.problem = problem;
    this.moveCost = moveCost;
    anchor =
        IntStream.range(0, earlier.length)
            .mapToDouble(v -> problem.domain(v).isWhole() ? earlier[v] : Double.NaN)
            .toArray();
    flagged = counted().filter(v -> !problem.domain(v).hasTwoValues()).toArray();
    ProblemBuilder builder = copy();
    double penalty = problem.sense() == Sense.MAX ? -moveCost : moveCost;
    counted()
        .filter(v -> problem.domain(v).hasTwoValues())
        .forEach(
            v -> {
              Domain domain = problem.domain(v);
              double other = anchor[v] == domain.lower() ? domain.upper() : domain.lower();
              double slope = domain.contains(anchor[v]) ? penalty / (other - anchor[v]) : 0;
              builder.linear(v, slope).offset(slope == 0 ? penalty : -slope * anchor[v]);
            });
    for (int i = 0; i < flagged.length; i++) {
      int flag = problem.variables() + i;
      builder
          .linear(flag, penalty)
          .indicator(
              Polynomial.not(flag),
              Row.equalTo(
                  problem.label(flagged[i]), Polynomial.sum(flagged[i]), anchor[flagged[i]]));
    }
    Problem whole = builder.build();
    priced = Formulation.of(whole.kind()).encode(whole, pins);
  }

  private IntStream counted() {
    return IntStream.range(0, anchor.length).filter(v -> !Double.isNaN(anchor[v]));
  }

  /** A cut has no linear terms, so it becomes a QUBO. */
  private ProblemBuilder copy() {
    boolean cut = problem.kind() == ProblemKind.MAXCUT;
    if (!cut && !formulation().hasLinearTerms()) {
      throw new InvalidInputException(
          "an ordinary %s run cannot price moves. Drop %s: ties still keep the values of %s."
              .formatted(problem.kind(), Option.MOVE_COST.mention(), Option.INITIAL.mention()));
    }
    ProblemBuilder builder =
        Problem.builder(cut ? ProblemKind.QUBO : problem.kind()).offset(problem.offset());
    for (int v = 0; v < problem.variables(); v++) {
      builder.linear(builder.variable(problem.label(v)), problem.linear(v));
      if (formulation().hasDomains()) {
        builder.domain(v, problem.domain(v));
      }
    }
    // Unicode keeps this character for a program's own use, so no user's label has it.
    Arrays.stream(flagged).forEach(v -> builder.variable("\uFDD0" + v));
    for (int t = 0; t < problem.terms(); t++) {
      builder.term(problem.first(t), problem.second(t), (cut ? -2 : 1) * problem.weight(t));
      if (cut) {
        builder
            .linear(problem.first(t), problem.weight(t))
            .linear(problem.second(t), problem.weight(t));
      }
    }
    Models.forEachTerm(problem.products(), 1, builder::product);
    problem.rows().forEach(builder::row);
    problem.sets().forEach(builder::sos);
    return problem.sense() == Sense.MAX ? builder.maximize() : builder;
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Encoding searchedAs() {
    return priced;
  }

  @Override
  public Pins pins() {
    return priced.pins();
  }

  @Override
  public List<String> warnings() {
    return priced.warnings();
  }

  @Override
  public List<Network> networks() {
    return priced.networks();
  }

  @Override
  public State repaired(State state) {
    State repaired = priced.repaired(state);
    if (flagged.length == 0) {
      return repaired;
    }
    double[] numbers = repaired.numbers();
    for (int i = 0; i < flagged.length; i++) {
      numbers[problem.variables() + i] = numbers[flagged[i]] == anchor[flagged[i]] ? 0 : 1;
    }
    return State.of(numbers);
  }

  @Override
  public double[] values(State state) {
    return Arrays.copyOf(priced.values(state), problem.variables());
  }

  @Override
  public Score score(State state) {
    return priced.score(state);
  }

  @Override
  public double objective(State state, Score score) {
    return problem.objective(values(state));
  }

  @Override
  public Integer moved(State state) {
    double[] values = values(state);
    return (int) counted().filter(v -> values[v] != anchor[v]).count();
  }

  @Override
  public double lowestCost() {
    return priced.lowestCost();
  }

  @Override
  public boolean isUnbounded() {
    return priced.isUnbounded();
  }

  public StateWriter writeAnchor(StateWriter out) {
    return out.putDoubles(anchor).putDouble(moveCost);
  }
}
