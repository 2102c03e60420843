package org.neurosa.engine.kernel;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Min-sum belief propagation with reinforcement. Each synapse tells either end what the other end
 * would make of it, and a neuron's leaning feeds on itself ever more until all have decided. It is
 * exact on a tree, and good where short cycles are rare.
 */
public final class Messages implements SoftSpins {
  /** The share of its leaning that a neuron gets on top in the last step. */
  private static final float REINFORCEMENT = 0.15f;

  /** Ties are broken by noise of this share of the mean coupling. */
  private static final double NOISE = 0.03;

  private final IsingModel model;
  private final double unit;

  /** Two entries for each synapse: its ends, and what it tells each of them. */
  private final int[] ends;

  private final float[] told;
  private final float[] coupling;

  /** A neuron's field with all that it is told, and the part of that which is reinforcement. */
  private final float[] leaning;

  private final float[] reinforced;

  public Messages(IsingModel model) {
    this.model = model;
    double total = Double.MIN_NORMAL;
    for (double value : model.coupling) {
      total += Math.abs(value);
    }
    unit = total / model.coupling.length;
    ends = new int[model.target.length];
    told = new float[ends.length];
    coupling = new float[ends.length / 2];
    int[] count = {0};
    model.forEachPair(
        (p, q, value) -> {
          ends[2 * count[0]] = p;
          ends[2 * count[0] + 1] = q;
          coupling[count[0]++] = (float) (value / unit);
        });
    leaning = new float[model.neurons()];
    reinforced = new float[leaning.length];
  }

  @Override
  public void restart(RandomStream random) {
    Arrays.fill(told, 0);
    Arrays.fill(reinforced, 0);
    for (int p = 0; p < leaning.length; p++) {
      leaning[p] = (float) (model.field[p] / unit + NOISE * (random.nextDouble() - 0.5));
    }
  }

  @Override
  public void step(long done, long steps) {
    for (int synapse = 0; synapse < coupling.length; synapse++) {
      int p = ends[2 * synapse];
      int q = ends[2 * synapse + 1];
      float atP = leaning[p] - told[2 * synapse];
      float atQ = leaning[q] - told[2 * synapse + 1];
      told[2 * synapse] = message(atQ, coupling[synapse]);
      told[2 * synapse + 1] = message(atP, coupling[synapse]);
      leaning[p] = atP + told[2 * synapse];
      leaning[q] = atQ + told[2 * synapse + 1];
    }
    float share = REINFORCEMENT * (float) done / (float) steps;
    for (int p = 0; p < leaning.length; p++) {
      float boost = share * leaning[p];
      leaning[p] += boost - reinforced[p];
      reinforced[p] = boost;
    }
  }

  /** Returns the field that a neighbour with this field of its own amounts to, at its best spin. */
  private static float message(float field, float coupling) {
    return 0.5f * (Math.abs(field - coupling) - Math.abs(field + coupling));
  }

  @Override
  public long stepCost() {
    return 100 + leaning.length + 2L * ends.length;
  }

  @Override
  public int side(int neuron) {
    return leaning[neuron] < 0 ? 1 : 0;
  }

  @Override
  public void save(StateWriter out) {
    out.putFloats(told).putFloats(leaning).putFloats(reinforced);
  }

  @Override
  public void load(StateReader in) {
    in.getFloats(told);
    in.getFloats(leaning);
    in.getFloats(reinforced);
  }
}
