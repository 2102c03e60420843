package org.neurosa.engine.partitioned;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.Epochs;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Resampling;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.run.Burst;
import org.neurosa.engine.run.CommittedState;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.Merger;
import org.neurosa.engine.run.Plan;
import org.neurosa.engine.run.Rounds;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The arbiter of a partitioned run: it ranks the PEs, passes border spikes on, and resamples. */
final class SlicePolicy implements Machine.Policy {
  /** A border is held still for a whole round, so rounds are short, and an epoch has many. */
  private static final int MOST_SWEEPS = 50;

  private static final int FEWEST_ROUNDS = 64;

  /** Merging a lane costs a few sweeps, so a short epoch merges only some. */
  private static final int SWEEPS_PER_MERGE = 12;

  private static final long SWEEPS_BEFORE_STALL = 10_000;

  private final Plan plan;
  private final IsingModel model;
  private final int[] owner;
  private final long sweepCost;
  private final Epochs epochs;
  private final Merger merger;
  private final List<byte[]> controls = new ArrayList<>();
  private long sweepInEpoch;
  private boolean epochEnded;

  SlicePolicy(Plan plan) {
    this.plan = plan;
    model = plan.encoding().model();
    var settings = new StateReader(plan.settings());
    owner = settings.getInts();
    sweepCost = settings.getLong();
    epochs = new Epochs(new Temperatures(plan.hot(), plan.cold()), owner.length, sweepCost, 0, 1);
    merger = new Merger(plan.encoding());
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    List<SliceOffer> slices = bursts.stream().map(b -> SliceOffer.fromBytes(b.offer())).toList();
    sweepInEpoch += bursts.get(0).activity().work();
    epochEnded = sweepInEpoch == epochs.current().sweeps();
    if (epochEnded) {
      byte[] whole = new byte[owner.length];
      int[] taken = new int[slices.size()];
      for (int p = 0; p < whole.length; p++) {
        whole[p] = slices.get(owner[p]).collected()[taken[owner[p]]++];
      }
      epochs.next(model.energy(whole));
      state.pool().offer(whole);
      merger.merge(state, whole, p -> owner[p]);
      sweepInEpoch = 0;
    }
    double[] energies = new double[Kernel.LANES];
    for (SliceOffer slice : slices) {
      for (int lane = 0; lane < Kernel.LANES; lane++) {
        energies[lane] += slice.energies()[lane];
      }
    }
    long round = bursts.get(0).round();
    Order order = order(energies, round, RandomStream.of(~plan.seed(), round));
    controls.clear();
    BorderSpikes.route(slices.stream().map(SliceOffer::spikes).toList(), model, owner)
        .forEach(ghosts -> controls.add(order.toBytes(ghosts)));
  }

  private Order order(double[] energies, long round, RandomStream random) {
    Epoch epoch = epochs.current();
    int stage = epoch.stageAt(sweepInEpoch);
    long most = Math.min(MOST_SWEEPS, Rounds.sweeps(round, sweepCost));
    most = Math.min(most, Math.max(1, epoch.sweeps() / FEWEST_ROUNDS));
    long sweeps = Math.min(most, epoch.endOf(stage) - sweepInEpoch);
    boolean resampled =
        stage > 0 && sweepInEpoch == epoch.endOf(stage - 1) && epoch.selection(stage - 1) > 0;
    int best = 0;
    for (int lane = 0; lane < Kernel.LANES; lane++) {
      best = energies[lane] < energies[best] ? lane : best;
    }
    Order.Start first = epochs.isReheat() ? Order.Start.COMMITTED : Order.Start.RANDOM;
    return new Order(
        sweepInEpoch == 0 ? first : Order.Start.CURRENT,
        resampled
            ? Resampling.children(energies, epoch.selection(stage - 1), random.nextDouble())
            : new long[0],
        ranks(plan.pes(), random),
        epoch.temperature(stage),
        sweeps,
        sweepInEpoch + sweeps == epoch.sweeps() ? best : -1,
        (int) Math.min(Kernel.LANES, epoch.sweeps() / SWEEPS_PER_MERGE));
  }

  static int[] ranks(int pes, RandomStream random) {
    int[] ranks = new int[pes];
    for (int pe = 0; pe < pes; pe++) {
      int other = random.nextInt(pe + 1);
      ranks[pe] = ranks[other];
      ranks[other] = pe;
    }
    return ranks;
  }

  @Override
  public byte[] control(int pe) {
    return controls.get(pe);
  }

  @Override
  public boolean mayStall(boolean byDefault) {
    return epochEnded && epochs.sweepsDone() >= SWEEPS_BEFORE_STALL;
  }

  @Override
  public void save(StateWriter out) {
    epochs.save(out.putLong(sweepInEpoch));
  }

  @Override
  public void load(StateReader in) {
    sweepInEpoch = in.getLong();
    epochs.load(in);
  }
}
