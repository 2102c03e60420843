package org.neurosa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;

/** Seeded random problems, and their answers by enumeration. */
public final class Instances {
  private Instances() {}

  /** Each pair is a term with probability {@code density}; all but cuts get linear terms too. */
  public static Problem random(
      ProblemKind kind, int variables, double density, Random random, DoubleSupplier weight) {
    ProblemBuilder builder = Problem.builder(kind).variables(variables);
    for (int u = 0; u < variables; u++) {
      if (kind != ProblemKind.MAXCUT) {
        builder.linear(u, weight.getAsDouble());
      }
      for (int v = 0; v < u; v++) {
        if (random.nextDouble() < density) {
          builder.term(u, v, weight.getAsDouble());
        }
      }
    }
    return builder.build();
  }

  /** A random cut problem with weights of ±1. */
  public static Problem signed(int variables, double density, long seed) {
    var random = new Random(seed);
    return random(
        ProblemKind.MAXCUT, variables, density, random, () -> random.nextBoolean() ? 1 : -1);
  }

  /** A square torus with weights of ±1. */
  public static Problem torus(int side, long seed) {
    var random = new Random(seed);
    ProblemBuilder builder = Problem.builder(ProblemKind.MAXCUT).variables(side * side);
    for (int v = 0; v < side * side; v++) {
      builder.term(v, v - v % side + (v + 1) % side, random.nextBoolean() ? 1 : -1);
      builder.term(v, (v + side) % (side * side), random.nextBoolean() ? 1 : -1);
    }
    return builder.build();
  }

  public static IsingModel model(Problem problem) {
    return encoding(problem).model();
  }

  public static SpinEncoding encoding(Problem problem) {
    return (SpinEncoding) Formulation.of(problem.kind()).encode(problem, Pins.NONE);
  }

  public static String assignment(byte[] spins) {
    return assignment(Spins.toState(spins));
  }

  public static String assignment(int[] state) {
    return Arrays.stream(state).mapToObj(Integer::toString).collect(Collectors.joining());
  }

  public static byte[] spins(int neurons, Random random) {
    byte[] spins = new byte[neurons];
    for (int p = 0; p < neurons; p++) {
      spins[p] = (byte) (random.nextBoolean() ? 1 : -1);
    }
    return spins;
  }

  /** Returns the probability of each state, numbered as its assignment reads in binary. */
  public static double[] boltzmann(IsingModel model, double temperature) {
    int n = model.neurons();
    double[] weights = new double[1 << n];
    for (int state = 0; state < weights.length; state++) {
      byte[] spins = new byte[n];
      for (int p = 0; p < n; p++) {
        spins[p] = (byte) (2 * (state >> (n - 1 - p) & 1) - 1);
      }
      weights[state] = Math.exp(-model.energy(spins) / temperature);
    }
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /** Lists every feasible assignment, best first. */
  public static List<Solution> enumerate(Problem problem) {
    var all = new ArrayList<Solution>();
    var objective = Oracle.objectiveOf(problem);
    for (int bits = 0; bits < 1 << problem.variables(); bits++) {
      String assignment = Integer.toBinaryString(bits | 1 << problem.variables()).substring(1);
      if (Oracle.isFeasible(problem, assignment)) {
        all.add(new Solution(objective.applyAsDouble(assignment), assignment, List.of()));
      }
    }
    int sign = problem.sense() == Sense.MAX ? -1 : 1;
    all.sort((a, b) -> sign * Double.compare(a.objective(), b.objective()));
    return all;
  }

  /** A random graph with four terms a variable, of Gaussian weights. All but cuts get fields. */
  public static Problem sparse(ProblemKind kind, int variables, long seed) {
    var random = new Random(seed);
    ProblemBuilder builder = Problem.builder(kind).variables(variables);
    for (int v = 0; v < variables; v++) {
      if (kind != ProblemKind.MAXCUT) {
        builder.linear(v, random.nextGaussian());
      }
      for (int term = 0; term < 4; term++) {
        builder.term(v, (v + random.nextInt(1, variables)) % variables, random.nextGaussian());
      }
    }
    return builder.build();
  }
}
