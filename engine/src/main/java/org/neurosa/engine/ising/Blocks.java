package org.neurosa.engine.ising;

import java.util.Arrays;
import java.util.List;
import org.neurosa.SizeLimits;
import org.neurosa.engine.terms.Terms;

/**
 * The blocks of neurons that keep together in several states, and a model with a neuron for each. A
 * block is ON where it is as in the first state.
 */
public final class Blocks {
  private static final int HELD = -1;

  private final byte[] base;
  private final int[] block;
  private final IsingModel contracted;

  /** Takes up to 32 states. With fields, the neurons on which all states agree stay fixed. */
  public Blocks(IsingModel model, List<byte[]> states) {
    base = states.get(0);
    int[] differences = new int[base.length];
    for (int i = 1; i < states.size(); i++) {
      byte[] state = states.get(i);
      for (int p = 0; p < base.length; p++) {
        differences[p] |= (base[p] ^ state[p]) >>> 31 << i;
      }
    }
    block = new int[base.length];
    contracted = contract(model, label(model, differences));
  }

  private int label(IsingModel model, int[] differences) {
    boolean symmetric = model.isSymmetric();
    Arrays.fill(block, HELD);
    int[] queue = new int[block.length];
    int count = 0;
    for (int root = 0; root < block.length; root++) {
      if (block[root] == HELD && (symmetric || differences[root] != 0)) {
        block[root] = count;
        queue[0] = root;
        for (int head = 0, size = 1; head < size; head++) {
          for (int k = model.first[queue[head]]; k < model.first[queue[head] + 1]; k++) {
            int q = model.target[k];
            if (block[q] == HELD && differences[q] == differences[root]) {
              block[q] = count;
              queue[size++] = q;
            }
          }
        }
        count++;
      }
    }
    return count;
  }

  private IsingModel contract(IsingModel model, int count) {
    var terms = new Terms.Collector(SizeLimits::checkTerms);
    double[] field = new double[count];
    for (int p = 0; p < block.length; p++) {
      if (block[p] != HELD) {
        field[block[p]] += model.field[p] * base[p];
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          int q = model.target[k];
          if (block[q] == HELD) {
            field[block[p]] += model.coupling[k] * base[p] * base[q];
          } else if (block[p] < block[q]) {
            terms.add(block[p], block[q], model.coupling[k] * base[p] * base[q]);
          }
        }
      }
    }
    return IsingModel.of(terms.merged(count)::forEach, field, 0);
  }

  /** Its energy differs from the whole model's by a constant. */
  public IsingModel model() {
    return contracted;
  }

  /** Returns the spins that a state of the blocks, in ones and zeros, stands for. */
  public byte[] expand(int[] state) {
    byte[] spins = base.clone();
    for (int p = 0; p < spins.length; p++) {
      spins[p] = block[p] == HELD || state[block[p]] == 1 ? spins[p] : (byte) -spins[p];
    }
    return spins;
  }
}
