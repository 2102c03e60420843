package org.neurosa.engine.kernel;

import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.storage.StateReader;

/**
 * One lane of {@link Oscillators}, whose time goes to cache misses. So neighbours see a position
 * rounded to a byte, and a run of neurons reads all its inputs before any of them moves.
 */
final class NarrowOscillators extends Oscillators {
  private static final int LEVELS = Byte.MAX_VALUE;

  private final byte[] shown;
  private int[] inputs = new int[0];

  NarrowOscillators(IsingModel model) {
    super(model, 1);
    shown = new byte[model.neurons()];
  }

  @Override
  void move(int from, int to, float slackening) {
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

  @Override
  public void restart(RandomStream random) {
    super.restart(random);
    show(0, shown.length);
  }

  @Override
  public void load(StateReader in) {
    super.load(in);
    show(0, shown.length);
  }
}
