package org.neurosa.engine.kernel;

import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.neurosa.engine.kernel.BitThresholds.PLANE;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector kernel for weights of one size, such as ±1. A lane is one bit, a neuron one word, and
 * a vector holds a {@linkplain Batches batch} of neurons. No potential is stored: logic gates count
 * each neuron's frustrated inputs.
 *
 * <p>With {@code u} of {@code d} inputs frustrated, firing costs {@code d − 2u} half-quanta. So a
 * neuron fires if {@code 2u + threshold ≥ d}. Padding makes {@code d} even; where it was odd, the
 * threshold's lowest bit counts as one more input.
 *
 * <p>No helper method takes or returns a vector: the JIT would box it, at a third of the speed. The
 * vector methods also hold no rare branch, which would have them compiled again in mid-run.
 */
final class BitKernel implements Kernel {
  private static final VectorSpecies<Long> LONGS =
      LongVector.SPECIES_PREFERRED.length() > Batches.SIZE
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;
  private static final int WIDTH = LONGS.length();
  private static final int ROW = Batches.SIZE;

  /** A hub is counted in pieces that fit a counter of six planes. */
  private static final int PIECE = 62 * ROW;

  /** Read from {@code ROW − size}, it masks the first {@code size} neurons of a batch. */
  private static final long[] PRESENT = {-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0};

  private final IntegerNetwork network;
  private final Reactions reactions;
  private final BitWiring wiring;

  /**
   * One table for each fraction of a quantum of lift. Whole quanta instead lower the count that a
   * neuron needs to fire.
   */
  private final BitThresholds[] tables = new BitThresholds[Reactions.STEPS];

  private float lift;
  private final BitCounter counter = new BitCounter();

  /** Each neuron's spins and the constant, then their complements. */
  private final long[] state;

  private final long[] gathered = new long[Batches.MOST_INPUTS * ROW];
  private final long[] sums = new long[6 * ROW];

  BitKernel(IntegerNetwork network) {
    this.network = network;
    reactions = network.reactions();
    wiring = new BitWiring(network);
    Arrays.setAll(tables, part -> new BitThresholds(part, wiring.mostInputs));
    state = new long[2 * wiring.complement];
    state[network.neurons] = -1;
  }

  @Override
  public void sweep(long seed, int from, int to) {
    long draw = seed;
    for (int batch = wiring.batchOf(from), end = wiring.batchOf(to); batch < end; batch++) {
      draw = NoiseTable.next(draw);
      int size = wiring.firstInput[batch + 1] - wiring.firstInput[batch];
      int lifted = (int) reactions.lift(wiring.firstNeuron[batch], lift);
      BitThresholds thresholds = tables[lifted & (Reactions.STEPS - 1)];
      if (wiring.hub[batch]) {
        fireHub(batch, size / 2 - lifted / Reactions.STEPS, thresholds, draw);
      } else if (size == 4 * ROW) {
        gather(wiring.firstInput[batch], 4 * ROW);
        fireFour(batch, thresholds.headStart(2), thresholds.table(), draw);
      } else {
        gather(wiring.firstInput[batch], size);
        long[] start = thresholds.headStart(size / (2 * ROW) - lifted / Reactions.STEPS);
        fire(batch, size, start, thresholds.table(), draw);
      }
    }
  }

  /** Plain loads measure faster than the vector gather instructions. */
  private void gather(int from, int size) {
    int[] inputs = wiring.inputs;
    long[] words = state;
    long[] into = gathered;
    for (int i = 0; i < size; i += 8) {
      int k = from + i;
      into[i] = words[inputs[k]];
      into[i + 1] = words[inputs[k + 1]];
      into[i + 2] = words[inputs[k + 2]];
      into[i + 3] = words[inputs[k + 3]];
      into[i + 4] = words[inputs[k + 4]];
      into[i + 5] = words[inputs[k + 5]];
      into[i + 6] = words[inputs[k + 6]];
      into[i + 7] = words[inputs[k + 7]];
    }
  }

  /** Counts up from a head start; the lanes in which the counter overflows fire. */
  private void fire(int batch, int size, long[] start, long[] table, long draw) {
    int turn = NoiseTable.rotation(draw);
    for (int slot = 0; slot < ROW; slot += WIDTH) {
      int p = wiring.firstNeuron[batch] + slot;
      int row = NoiseTable.row(draw) + slot;
      var spin = fromArray(LONGS, state, p);
      var ones =
          fromArray(LONGS, start, row)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row).lanewise(LSHL, -turn));
      var twos =
          fromArray(LONGS, start, row + PLANE)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row + PLANE).lanewise(LSHL, -turn));
      var fours =
          fromArray(LONGS, start, row + 2 * PLANE)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row + 2 * PLANE).lanewise(LSHL, -turn));
      var eights =
          fromArray(LONGS, start, row + 3 * PLANE)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row + 3 * PLANE).lanewise(LSHL, -turn));
      var sixteens =
          fromArray(LONGS, start, row + 4 * PLANE)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row + 4 * PLANE).lanewise(LSHL, -turn));
      var fires =
          fromArray(LONGS, start, row + 5 * PLANE)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row + 5 * PLANE).lanewise(LSHL, -turn));
      var a =
          fromArray(LONGS, table, row)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, table, row).lanewise(LSHL, -turn))
              .and(fromArray(LONGS, wiring.odd, p));
      // The last input of an odd neuron is padding, so the threshold's bit can take its place.
      for (int at = slot + size - ROW; at > slot; at -= 2 * ROW) {
        a = a.or(spin.lanewise(XOR, fromArray(LONGS, gathered, at)));
        var b = spin.lanewise(XOR, fromArray(LONGS, gathered, at - ROW));
        var half = a.lanewise(XOR, b);
        var two = a.and(b).or(half.and(ones));
        ones = ones.lanewise(XOR, half);
        var four = twos.and(two);
        twos = twos.lanewise(XOR, two);
        var eight = fours.and(four);
        fours = fours.lanewise(XOR, four);
        var sixteen = eights.and(eight);
        eights = eights.lanewise(XOR, eight);
        fires = fires.or(sixteens.and(sixteen));
        sixteens = sixteens.or(sixteen);
        a = LongVector.zero(LONGS);
      }
      var next =
          spin.lanewise(
              XOR, fires.and(fromArray(LONGS, PRESENT, ROW - wiring.firstNeuron[batch + 1] + p)));
      next.intoArray(state, p);
      next.not().intoArray(state, p + wiring.complement);
    }
  }

  /** The same for lattices and sparse graphs, where two frustrated inputs are enough. */
  private void fireFour(int batch, long[] start, long[] table, long draw) {
    int turn = NoiseTable.rotation(draw);
    for (int slot = 0; slot < ROW; slot += WIDTH) {
      int p = wiring.firstNeuron[batch] + slot;
      int row = NoiseTable.row(draw) + slot;
      var spin = fromArray(LONGS, state, p);
      var a = spin.lanewise(XOR, fromArray(LONGS, gathered, slot));
      var b = spin.lanewise(XOR, fromArray(LONGS, gathered, slot + ROW));
      var c = spin.lanewise(XOR, fromArray(LONGS, gathered, slot + 2 * ROW));
      var d = spin.lanewise(XOR, fromArray(LONGS, gathered, slot + 3 * ROW));
      d =
          d.or(
              fromArray(LONGS, table, row)
                  .lanewise(LSHR, turn)
                  .or(fromArray(LONGS, table, row).lanewise(LSHL, -turn))
                  .and(fromArray(LONGS, wiring.odd, p)));
      var slack =
          fromArray(LONGS, start, row)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row).lanewise(LSHL, -turn));
      var fires =
          fromArray(LONGS, start, row + 5 * PLANE)
              .lanewise(LSHR, turn)
              .or(fromArray(LONGS, start, row + 5 * PLANE).lanewise(LSHL, -turn))
              .or(a.and(b))
              .or(c.and(d));
      fires = fires.or(a.or(b).and(c.or(d).or(slack))).or(c.or(d).and(slack));
      var next =
          spin.lanewise(
              XOR, fires.and(fromArray(LONGS, PRESENT, ROW - wiring.firstNeuron[batch + 1] + p)));
      next.intoArray(state, p);
      next.not().intoArray(state, p + wiring.complement);
    }
  }

  private void fireHub(int batch, int need, BitThresholds thresholds, long draw) {
    int p = wiring.firstNeuron[batch];
    int end = wiring.firstInput[batch + 1];
    counter.clear();
    for (int from = wiring.firstInput[batch]; from < end; from += PIECE) {
      int size = Math.min(PIECE, end - from);
      gather(from, size);
      count(state[p], size);
    }
    for (int plane = 0; plane < thresholds.planes(); plane++) {
      long bits = thresholds.table()[plane * PLANE + NoiseTable.row(draw)];
      bits = Long.rotateRight(bits, NoiseTable.rotation(draw));
      counter.add(Math.max(0, plane - 1), plane == 0 ? bits & wiring.odd[p] : bits);
    }
    state[p] ^= counter.atLeast(need, thresholds.planes() + 2);
    state[p + wiring.complement] = ~state[p];
  }

  /** Adds to the counter how many of the gathered words differ from {@code word}. */
  private void count(long word, int size) {
    var spin = LongVector.broadcast(LONGS, word);
    for (int slot = 0; slot < ROW; slot += WIDTH) {
      var ones = LongVector.zero(LONGS);
      var twos = ones;
      var fours = ones;
      var eights = ones;
      var sixteens = ones;
      var rest = ones;
      for (int at = slot; at < size; at += 2 * ROW) {
        var a = spin.lanewise(XOR, fromArray(LONGS, gathered, at));
        var b = spin.lanewise(XOR, fromArray(LONGS, gathered, at + ROW));
        var half = a.lanewise(XOR, b);
        var two = a.and(b).or(half.and(ones));
        ones = ones.lanewise(XOR, half);
        var four = twos.and(two);
        twos = twos.lanewise(XOR, two);
        var eight = fours.and(four);
        fours = fours.lanewise(XOR, four);
        var sixteen = eights.and(eight);
        eights = eights.lanewise(XOR, eight);
        rest = rest.or(sixteens.and(sixteen));
        sixteens = sixteens.lanewise(XOR, sixteen);
      }
      ones.intoArray(sums, slot);
      twos.intoArray(sums, slot + ROW);
      fours.intoArray(sums, slot + 2 * ROW);
      eights.intoArray(sums, slot + 3 * ROW);
      sixteens.intoArray(sums, slot + 4 * ROW);
      rest.intoArray(sums, slot + 5 * ROW);
    }
    for (int slot = 0; slot < ROW; slot++) {
      counter.add(sums, slot, ROW, 6);
    }
  }

  @Override
  public long[] energies() {
    counter.clear();
    int[] pairs = wiring.pairs;
    for (int from = 0; from < pairs.length; from += 2 * PIECE) {
      int size = Math.min(PIECE, (pairs.length - from) / 2);
      for (int i = 0; i < size; i++) {
        gathered[i] = state[pairs[from + 2 * i]] ^ state[pairs[from + 2 * i + 1]];
      }
      count(0, size);
    }
    long[] energies = new long[LANES];
    long reference = counter.value(0);
    for (int lane = 0; lane < LANES; lane++) {
      energies[lane] = (counter.value(lane) - reference) * network.quantum() / 2;
    }
    return energies;
  }

  @Override
  public void copyLane(int parent, long lanes) {
    Kernel.copyBits(state, parent, lanes);
  }

  @Override
  public String name() {
    return "vector-1";
  }

  @Override
  public void load(long[] spins) {
    for (int p = 0; p < network.neurons; p++) {
      state[p] = spins[p];
      state[p + wiring.complement] = ~spins[p];
    }
  }

  @Override
  public long spins(int neuron) {
    return state[neuron];
  }

  @Override
  public void setThresholds(double temperature, float share) {
    lift = share;
    for (int part = 0; part < (share > 0 ? tables.length : 1); part++) {
      tables[part].setTemperature(temperature * reactions.fineness);
    }
  }
}
