package org.neurosa.engine.kernel;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * One replica of a large network without fields, in which each spin is a particle between walls at
 * ±1. Its synapses push it, and a spring that slackens pulls it to the middle, until it stays at a
 * wall. This is ballistic simulated bifurcation (Goto and others, Science Advances 7, 2021).
 *
 * <p>The push on a particle is divided by about the sum of its weights. So a hub swings as freely
 * as its neighbours, where an anneal freezes it first and has to live with the choice.
 *
 * <p>Its time goes to cache misses. So neighbours see a position rounded to a byte, and a run of
 * neurons reads all its inputs before any of them moves.
 */
public final class Oscillators implements SoftSpins {
  private static final int LEVELS = Byte.MAX_VALUE;

  /** The square of a step's length in time. */
  private static final float STEP = 2.1f;

  /** A spring slackens more slowly by this share while its particle is at a wall. */
  private static final float HOLD = 0.68f;

  /** What never slackens of a spring, and what is added to that at a wall. */
  private static final float LEAST_SPRING = 0.08f;

  private static final float WALL_SPRING = 0.18f;

  private static final double PUSH = 1.07;
  private static final double EVENING = 0.92;
  private static final int CACHED_SUMS = 1024;

  private static final int ONE = Float.floatToRawIntBits(1);

  /** A call for so many neurons returns soon, so the JIT compiles it whole and early. */
  private static final int RUN = 256;

  private final int[] first;
  private final int[] target;
  private final float[] push;
  private final float[] positions;
  private final float[] speeds;
  private final float[] springs;
  private final byte[] shown;
  private int[] inputs = new int[0];

  public Oscillators(IsingModel model) {
    first = model.first;
    target = model.target;
    push = model.derived(Pushes.class, Pushes::of).bySynapse();
    positions = new float[model.neurons()];
    speeds = new float[positions.length];
    springs = new float[positions.length];
    shown = new byte[positions.length];
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Pushes(float[] bySynapse) {
    static Pushes of(IsingModel model) {
      double total = 0;
      for (double coupling : model.coupling) {
        total += Math.abs(coupling);
      }
      double typical = total / model.neurons();
      double squares = 0;
      for (double coupling : model.coupling) {
        squares += (coupling / typical) * (coupling / typical);
      }
      double scale = -PUSH / Math.sqrt(squares / model.neurons());
      float[] pushes = new float[model.coupling.length];
      // The power is slow, and with whole weights the sums are a few multiples of a quarter.
      double[] factors = new double[CACHED_SUMS];
      for (int p = 0; p < model.neurons(); p++) {
        double sum = 0;
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          sum += Math.abs(model.coupling[k]);
        }
        int slot = 4 * sum == (int) (4 * sum) && 4 * sum < CACHED_SUMS ? (int) (4 * sum) : 0;
        if (slot == 0 || factors[slot] == 0) {
          factors[slot] = scale * StrictMath.pow(typical / sum, EVENING);
        }
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          pushes[k] = (float) (model.coupling[k] / typical * factors[slot]);
        }
      }
      return new Pushes(pushes);
    }
  }

  @Override
  public long stepCost() {
    return 100 + 6L * positions.length + target.length;
  }

  /** Puts the particles near the middle, at rest and on tight springs. */
  @Override
  public void restart(RandomStream random) {
    for (int i = 0; i < positions.length; i++) {
      positions[i] = (float) (0.2 * (random.nextDouble() - 0.5));
    }
    Arrays.fill(speeds, 0);
    Arrays.fill(springs, 1 - LEAST_SPRING);
    show(0, shown.length);
  }

  /** Moves each particle in turn. The springs are slack when no steps are left. */
  @Override
  public void step(long done, long steps) {
    for (int from = 0; from < positions.length; from += RUN) {
      move(from, Math.min(positions.length, from + RUN), 1f / (float) (steps - done));
    }
  }

  private void move(int from, int to, float slackening) {
    int start = first[from];
    gather(start, first[to] - start);
    int[] seen = inputs;
    for (int p = from, k = start; p < to; p++) {
      float force = 0;
      for (int end = first[p + 1]; k < end; k++) {
        force += seen[k - start] * push[k];
      }
      accelerate(p, force * (1f / LEVELS), slackening);
    }
    show(from, to);
  }

  private void gather(int start, int count) {
    if (inputs.length < count) {
      inputs = new int[count];
    }
    int[] into = inputs;
    for (int i = 0; i < count; i++) {
      into[i] = shown[target[start + i]];
    }
  }

  private void show(int from, int to) {
    for (int p = from; p < to; p++) {
      shown[p] = (byte) (positions[p] * LEVELS);
    }
  }

  private void accelerate(int at, float force, float slackening) {
    float position = positions[at];
    float square = position * position;
    springs[at] += (square * (HOLD * slackening) - slackening) * springs[at];
    float spring = square * WALL_SPRING + springs[at] + LEAST_SPRING;
    float speed = speeds[at] + (force - spring * position) * STEP;
    // A wall stops the particle. Whether it hits one is too random for a branch.
    int bits = Float.floatToRawIntBits(position + speed);
    int beyond = (ONE - (bits & Integer.MAX_VALUE)) >> 31;
    positions[at] = Float.intBitsToFloat(bits ^ ((bits ^ ONE) & Integer.MAX_VALUE & beyond));
    speeds[at] = Float.intBitsToFloat(Float.floatToRawIntBits(speed) & ~beyond);
  }

  /** Without fields, it does not matter which wall is ON. */
  @Override
  public int side(int neuron) {
    return Float.floatToRawIntBits(positions[neuron]) >>> 31;
  }

  @Override
  public void save(StateWriter out) {
    out.putFloats(positions).putFloats(speeds).putFloats(springs);
  }

  @Override
  public void load(StateReader in) {
    in.getFloats(positions);
    in.getFloats(speeds);
    in.getFloats(springs);
    show(0, shown.length);
  }
}
