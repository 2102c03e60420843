package org.neurosa.engine.formulation;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.neurosa.Engine;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.network.Score;

/**
 * One kind of problem: how it becomes networks, and how a state is read back and scored. It knows
 * nothing of how a network is searched.
 *
 * <p>A state has one number for each variable: 0 or 1 for a bit or a spin.
 */
public abstract class Formulation implements Engine.Meaning {
  private static final Map<ProblemKind, Formulation> LOADED = new ConcurrentHashMap<>();

  /** Finds a kind's class by its name: {@code MAXCUT} has {@code MaxcutFormulation}. */
  public static Formulation of(ProblemKind kind) {
    return LOADED.computeIfAbsent(kind, Formulation::load);
  }

  private static Formulation load(ProblemKind kind) {
    String name = kind.name().charAt(0) + kind.toString().substring(1) + "Formulation";
    try {
      return Class.forName(Formulation.class.getPackageName() + "." + name)
          .asSubclass(Formulation.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The kind " + kind + " needs a class " + name + ".", e);
    }
  }

  /**
   * Scores a state on the problem as it was read. Nothing is published that this has not scored.
   */
  public abstract Score score(Problem problem, int[] state);

  /** Says why a state is not feasible, or nothing if it is. */
  public Optional<String> violation(Problem problem, int[] state) {
    return Optional.empty();
  }

  @Override
  public final Optional<String> violation(Problem problem, CharSequence assignment) {
    return violation(problem, state(problem, assignment));
  }

  /** Prepares a problem for a run, or refuses pins that cannot hold. */
  public abstract Encoding encode(Problem problem, Pins pins);

  /** Returns how many synapses the networks have at most, without building them. */
  public long couplings(Problem problem) {
    return problem.terms();
  }

  /** Returns the same for all states that are one solution, such as a cut and its mirror image. */
  public int[] canonical(int[] state) {
    return state;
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
  public final double objective(Problem problem, CharSequence assignment) {
    return score(problem, state(problem, assignment)).objective(problem.sense());
  }

  /** Writes a state as users get it, with one character a variable. */
  public String assignment(Problem problem, int[] state) {
    byte[] text = new byte[state.length];
    for (int v = 0; v < text.length; v++) {
      text[v] = (byte) ('0' + state[v]);
    }
    return new String(text, StandardCharsets.US_ASCII);
  }

  /** Reads what {@link #assignment} wrote. */
  public int[] state(Problem problem, CharSequence assignment) {
    if (assignment.length() != problem.variables()) {
      throw new InvalidInputException(
          "the assignment has %d characters, but the problem has %d variables. Check that they belong together."
              .formatted(assignment.length(), problem.variables()));
    }
    int[] state = new int[assignment.length()];
    for (int v = 0; v < state.length; v++) {
      if ((assignment.charAt(v) | 1) != '1') {
        throw new InvalidInputException(
            "character " + (v + 1) + " of the assignment is neither 0 nor 1.");
      }
      state[v] = assignment.charAt(v) & 1;
    }
    return state;
  }
}
