package org.neurosa.engine.kernel;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Replicas of a network without fields, in which each spin is a particle between walls at ±1. Its
 * synapses push it, and a spring that slackens pulls it to the middle, until it stays at a wall.
 * This is ballistic simulated bifurcation (Goto and others, Science Advances 7, 2021).
 *
 * <p>The push on a particle is divided by about the sum of its weights. So a hub swings as freely
 * as its neighbours, where an anneal freezes it first and has to live with the choice.
 */
public class Oscillators implements Relaxation {
  public static final int WIDE = 8;

  /** The square of a step's length in time. */
  static final float STEP = 2.1f;

  /** A spring slackens more slowly by this share while its particle is at a wall. */
  static final float HOLD = 0.68f;

  /** What never slackens of a spring, and what is added to that at a wall. */
  static final float LEAST_SPRING = 0.08f;

  static final float WALL_SPRING = 0.18f;

  private static final double PUSH = 1.07;
  private static final double EVENING = 0.92;

  private static final int ONE = Float.floatToRawIntBits(1);

  /** A call for so many neurons returns soon, so the JIT compiles it whole and early. */
  private static final int RUN = 256;

  final int[] first;
  final int[] target;
  final float[] push;
  final float[] positions;
  final float[] speeds;
  final float[] springs;
  private final int neurons;
  private final int lanes;

  Oscillators(IsingModel model, int lanes) {
    this.lanes = lanes;
    neurons = model.neurons();
    first = model.first;
    target = model.target;
    push = model.derived(Pushes.class, Pushes::of).bySynapse();
    positions = new float[neurons * lanes];
    speeds = new float[positions.length];
    springs = new float[positions.length];
  }

  /** Returns {@link #WIDE} lanes, as fast as this JVM has them. All give the same bits. */
  public static Oscillators wide(IsingModel model, KernelChoice choice) {
    return Kernels.oscillators(model, choice);
  }

  /** Returns one lane, for a network that leaves the cache. */
  public static Oscillators narrow(IsingModel model) {
    return new NarrowOscillators(model);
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
      double before = 0;
      double factor = 0;
      for (int p = 0; p < model.neurons(); p++) {
        double sum = 0;
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          sum += Math.abs(model.coupling[k]);
        }
        // The power is slow, and with whole weights most neurons repeat the one before.
        factor = sum == before ? factor : scale * StrictMath.pow(typical / sum, EVENING);
        before = sum;
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          pushes[k] = (float) (model.coupling[k] / typical * factor);
        }
      }
      return new Pushes(pushes);
    }
  }

  @Override
  public long stepCost() {
    return 100 + 6L * neurons + target.length;
  }

  /** Puts the particles near the middle, at rest and on tight springs. */
  @Override
  public void restart(RandomStream random) {
    for (int i = 0; i < positions.length; i++) {
      positions[i] = (float) (0.2 * (random.nextDouble() - 0.5));
    }
    Arrays.fill(speeds, 0);
    Arrays.fill(springs, 1 - LEAST_SPRING);
  }

  /** Moves each particle in turn. The springs are slack when no steps are left. */
  @Override
  public void step(long done, long steps) {
    for (int from = 0; from < neurons; from += RUN) {
      move(from, Math.min(neurons, from + RUN), 1f / (float) (steps - done));
    }
  }

  void move(int from, int to, float slackening) {
    for (int p = from; p < to; p++) {
      for (int lane = 0; lane < lanes; lane++) {
        float force = 0;
        for (int k = first[p], end = first[p + 1]; k < end; k++) {
          force += positions[target[k] * lanes + lane] * push[k];
        }
        accelerate(p * lanes + lane, force, slackening);
      }
    }
  }

  final void accelerate(int at, float force, float slackening) {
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
  public long sides(int neuron) {
    long word = 0;
    for (int lane = 0; lane < lanes; lane++) {
      word |= (long) (Float.floatToRawIntBits(positions[neuron * lanes + lane]) >>> 31) << lane;
    }
    return word;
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
  }
}
