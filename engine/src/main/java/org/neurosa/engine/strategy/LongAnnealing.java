package org.neurosa.engine.strategy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.Messages;
import org.neurosa.engine.kernel.Oscillators;
import org.neurosa.engine.kernel.SingleLane;
import org.neurosa.engine.kernel.SoftSpins;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * For large networks that are like random graphs. It anneals a single lane, each time for three
 * times as long, and merges the end of each anneal into its best state. A {@link SoftSpins} may
 * take the place of the hot part, which it does in far fewer steps.
 */
final class LongAnnealing implements Strategy {
  private static final int FIRST_LENGTH = 3;
  private static final int GROWTH = 3;

  /** After oscillators, an anneal starts this far down. After messages, it only descends. */
  private static final double DEPTH = 0.5;

  private final SpinNetwork network;
  private final int neurons;
  private final BestSpins best;
  private final SingleLane lane;
  private final @Nullable SoftSpins relaxation;
  private final long sweepCost;
  private RandomStream random;

  /** About the sweeps of this epoch, and as many steps of the relaxation before them. */
  private long length;

  private long done;
  private double temperature;
  private double firingRate;

  private LongAnnealing(SpinNetwork network, @Nullable SoftSpins relaxation, Setting setting) {
    this.network = network;
    neurons = network.core().neurons();
    best = new BestSpins(network);
    lane = new SingleLane(network.integers());
    this.relaxation = relaxation;
    sweepCost = SingleLane.sweepCost(network.integers());
    random = setting.random();
    // The PEs' anneals end apart, so that one of them has always ended lately.
    length = (long) (FIRST_LENGTH * StrictMath.pow(GROWTH, (double) setting.pe() / setting.pes()));
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    if (network instanceof SpinNetwork spins && suits(spins)) {
      SoftSpins start = spins.core().isSymmetric() ? new Oscillators(spins.core()) : null;
      return Optional.of(new LongAnnealing(spins, start, setting));
    }
    return Optional.empty();
  }

  /** Without fields, every message would be 0. */
  static Optional<Strategy> afterMessages(Network network, Setting setting) {
    return network instanceof SpinNetwork spins && suits(spins) && !spins.core().isSymmetric()
        ? Optional.of(new LongAnnealing(spins, new Messages(spins.core()), setting))
        : Optional.empty();
  }

  private static boolean suits(SpinNetwork network) {
    return network.isLarge() && network.isTangled();
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    long budget = Rounds.cost(round);
    long sweeps = 0;
    // The first round gives an answer.
    for (; sweeps == 0 || (round == 0 ? done > 0 : budget > 0); sweeps++) {
      budget -= advance();
    }
    return best.outcome(
        new Activity(sweeps, sweeps * neurons, temperature, firingRate, "plain"), false);
  }

  /** Makes one step or sweep, and returns its cost. */
  private long advance() {
    long steps = relaxation == null ? 0 : length;
    if (relaxation != null && done < steps) {
      if (done == 0) {
        relaxation.restart(random);
      }
      relaxation.step(done++, steps);
      return relaxation.stepCost();
    }
    if (done == steps) {
      byte[] start = new byte[neurons];
      for (int p = 0; p < neurons; p++) {
        start[p] = (byte) (2 * (relaxation == null ? random.nextInt(2) : relaxation.side(p)) - 1);
      }
      lane.load(start);
    }
    Epoch epoch = epoch();
    temperature = epoch.temperature(epoch.stageAt(done - steps));
    firingRate = (double) lane.sweep(temperature, random) / neurons;
    if (++done == steps + epoch.sweeps()) {
      best.mergeOwn(lane.spins(), true);
      done = 0;
      length *= GROWTH;
    }
    return sweepCost;
  }

  private Epoch epoch() {
    if (relaxation instanceof Messages) {
      return new Epoch(network.temperatures(), 0, 1, false, 0);
    }
    int stages = (int) Math.min(100, length);
    Temperatures ends = network.temperatures().from(relaxation == null ? 0 : DEPTH);
    return new Epoch(ends, stages, length / stages, false, 0);
  }

  @Override
  public Optional<Score> unaided() {
    return best.unaided();
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(random.state()).putLong(length).putLong(done);
    best.save(out.putDouble(temperature).putDouble(firingRate));
    if (relaxation != null && done > 0 && done <= length) {
      relaxation.save(out);
    } else {
      out.putSpins(lane.spins());
    }
  }

  @Override
  public void load(StateReader in) {
    random = new RandomStream(in.getLong());
    length = in.getLong();
    done = in.getLong();
    temperature = in.getDouble();
    firingRate = in.getDouble();
    best.load(in);
    if (relaxation != null && done > 0 && done <= length) {
      relaxation.load(in);
    } else {
      lane.load(in.getSpins());
    }
  }
}
