package org.neurosa.engine.formulation;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.neurosa.Domain;
import org.neurosa.Engine;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.Violation;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.terms.Sum;

/**
 * One kind of problem: how it becomes networks, and how a state is read back and scored. It knows
 * nothing of how a network is searched.
 */
public abstract class Formulation implements Engine.Meaning {
  public static final int LISTED_VIOLATIONS = 100;
  private static final Map<ProblemKind, Formulation> MADE = new ConcurrentHashMap<>();

  public static Formulation of(ProblemKind kind) {
    Formulation made = MADE.get(kind);
    return made != null ? made : MADE.computeIfAbsent(kind, Formulation::make);
  }

  private static Formulation make(ProblemKind kind) {
    return switch (kind) {
      case MAXCUT -> new MaxcutFormulation();
      case MIS -> new MisFormulation();
      case CLIQUE -> new CliqueFormulation();
      case QUBO -> new QuboFormulation();
      case ISING -> new IsingFormulation();
      case MODEL -> new ModelFormulation();
      case SAT -> new SatFormulation();
      case QAP -> new QapFormulation();
      case COLOURING -> new ColouringFormulation();
      case KCUT -> new KcutFormulation();
    };
  }

  /**
   * Scores a state on the problem as it was read. Nothing is published that this has not scored.
   */
  public abstract Score score(Problem problem, double[] values);

  /** Adds up the offset and the linear terms. */
  static Sum linearPart(Problem problem, double[] values) {
    var sum = new Sum(problem.offset());
    for (int v = 0; v < values.length; v++) {
      sum.add(problem.linear(v) * values[v]);
    }
    return sum;
  }

  /** Reports each constraint that some values break. */
  void forEachViolation(Problem problem, double[] values, Consumer<Violation> visitor) {}

  @Override
  public final double objective(Problem problem, double[] values) {
    return score(problem, checked(problem, values)).objective(problem.sense());
  }

  @Override
  public final List<Violation> violations(Problem problem, double[] values) {
    var worst = new ArrayList<Violation>();
    Comparator<Violation> order = Comparator.comparingDouble(violation -> -violation.amount());
    forEachViolation(
        problem,
        checked(problem, values),
        violation -> {
          if (worst.size() < LISTED_VIOLATIONS
              || order.compare(violation, worst.get(worst.size() - 1)) < 0) {
            worst.add(violation);
            worst.sort(order);
            worst.subList(Math.min(worst.size(), LISTED_VIOLATIONS), worst.size()).clear();
          }
        });
    return List.copyOf(worst);
  }

  @Override
  public Optional<String> violation(Problem problem, double[] values) {
    return violations(problem, values).stream()
        .findFirst()
        .map(worst -> "'" + worst.constraint() + "' is broken by " + worst.amount());
  }

  private static double[] checked(Problem problem, double[] values) {
    checkLength(problem, values.length, "values");
    for (int v = 0; v < values.length; v++) {
      if (!problem.domain(v).contains(values[v])) {
        throw new InvalidInputException(
            "%s cannot be %s: %s."
                .formatted(
                    problem.label(v), Pins.number(values[v]), Pins.range(problem.domain(v))));
      }
    }
    return values;
  }

  private static void checkLength(Problem problem, int length, String what) {
    if (length != problem.variables()) {
      throw new InvalidInputException(
          "the assignment has %d %s, but the problem has %d variables. Check that they belong together."
              .formatted(length, what, problem.variables()));
    }
  }

  @Override
  public void check(Problem problem) {
    refuse(
        problem,
        !problem.rows().isEmpty() || !problem.sets().isEmpty() || problem.products().terms() > 0,
        "rows, clauses or products of more than two variables",
        ProblemKind.MODEL);
    refuse(problem, problem.groups() > 0, Option.GROUPS.mention(), ProblemKind.KCUT);
    refuse(problem, problem.hasMatrices(), "matrices", ProblemKind.QAP);
  }

  static void refuseMaximum(Problem problem) {
    if (problem.sense() == Sense.MAX) {
      throw new InvalidInputException(
          problem.kind() + " is always minimised. Drop " + Option.MAXIMIZE.mention() + ".");
    }
  }

  /** Refuses a part that only another kind has, unless the problem is of that kind. */
  static void refuse(Problem problem, boolean present, String part, ProblemKind owner) {
    if (present && !Formulation.of(owner).getClass().isInstance(Formulation.of(problem.kind()))) {
      throw new InvalidInputException(
          "%s has no use for %s. Drop that, or use %s."
              .formatted(problem.kind(), part, Option.PROBLEM.mention(owner)));
    }
  }

  /** Prepares a problem for a run, or refuses pins that cannot hold. */
  public abstract Encoding encode(Problem problem, Pins pins);

  /** Returns how many synapses the networks have at most, without building them. */
  public long couplings(Problem problem) {
    return problem.terms();
  }

  /** Returns the same for a mapping that knows only spins. */
  public long spinCouplings(Problem problem) {
    return couplings(problem);
  }

  /** Returns about how many groups or colours a vertex can choose from, or 0 for other kinds. */
  public long groups(Problem problem) {
    return 0;
  }

  /** Returns the same for all states that are one solution, such as a cut and its mirror image. */
  public State canonical(State state) {
    return state;
  }

  /** Returns whether the weight of a pair has any bearing, and not only its presence. */
  public boolean hasEdgeWeights() {
    return !isSet();
  }

  /** Returns what users call the objective. */
  public abstract String objectiveName();

  /** Returns what users call the variables that are at 1. */
  public String chosenName() {
    return "at 1";
  }

  /** Returns the value, in the user's terms, of a variable that is at 0. */
  public int offValue() {
    return 0;
  }

  @Override
  public boolean isGraph() {
    return false;
  }

  @Override
  public boolean isSet() {
    return false;
  }

  @Override
  public Sense sense() {
    return isGraph() ? Sense.MAX : Sense.MIN;
  }

  @Override
  public boolean hasLinearTerms() {
    return true;
  }

  @Override
  public Engine.Diagonal diagonal() {
    return Engine.Diagonal.IGNORED;
  }

  @Override
  public boolean hasValues() {
    return true;
  }

  @Override
  public boolean hasDomains() {
    return false;
  }

  @Override
  public Domain domain(Problem problem, Domain declared) {
    return declared;
  }

  /** Writes one character a variable, or none unless every variable has two values. */
  public final String assignment(Problem problem, double[] values) {
    byte[] text = new byte[values.length];
    for (int v = 0; v < text.length; v++) {
      Domain domain = hasValues() ? problem.domain(v) : Domain.BINARY;
      if (!domain.hasTwoValues()) {
        return "";
      }
      text[v] = (byte) (values[v] == domain.upper() ? '1' : '0');
    }
    return new String(text, StandardCharsets.US_ASCII);
  }

  @Override
  public final double[] values(Problem problem, CharSequence assignment) {
    checkLength(problem, assignment.length(), "characters");
    double[] values = new double[assignment.length()];
    for (int v = 0; v < values.length; v++) {
      Domain domain = problem.domain(v);
      if ((assignment.charAt(v) | 1) != '1') {
        throw new InvalidInputException(
            "character " + (v + 1) + " of the assignment is neither 0 nor 1.");
      } else if (!domain.hasTwoValues()) {
        throw new InvalidInputException(
            "a character cannot give the value of %s: %s. Give numbers."
                .formatted(problem.label(v), Pins.range(domain)));
      }
      values[v] = assignment.charAt(v) == '1' ? domain.upper() : domain.lower();
    }
    return values;
  }

  /** Returns how a standing run follows the score, or nothing if this kind cannot stand. */
  public Optional<PairRule> pairRule() {
    return Optional.empty();
  }

  /** Returns whether a problem of this kind may have rows. */
  public boolean hasRows() {
    return false;
  }
}
