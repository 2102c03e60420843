package org.neurosa.engine.mapping.partitioned;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.Epochs;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Resampling;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.CommittedState;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.Merger;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Rounds;

/** Ranks the PEs, passes border spikes on, and resamples. */
final class SlicePolicy implements Mapper.Policy {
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
  private boolean epochEnded;

  SlicePolicy(Plan plan) {
    this.plan = plan;
    model = SpinEncoding.requiredBy(plan.mapping(), plan.encoding()).model();
    var settings = new StateReader(plan.settings());
    owner = settings.getInts();
    sweepCost = settings.getLong();
    epochs = new Epochs(new Temperatures(plan.hot(), plan.cold()), owner.length, sweepCost, 0, 1);
    merger = new Merger(plan.encoding());
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    List<SliceOffer> slices = bursts.stream().map(b -> SliceOffer.fromBytes(b.offer())).toList();
    epochEnded = epochs.advance(bursts.get(0).activity().work());
    if (epochEnded) {
      byte[] whole = new byte[owner.length];
      int[] taken = new int[slices.size()];
      for (int p = 0; p < whole.length; p++) {
        whole[p] = slices.get(owner[p]).collected()[taken[owner[p]]++];
      }
      epochs.next(model.energy(whole));
      state.pool().offer(State.of(Spins.toState(whole)));
      merger.merge(
          state, List.of(new Merger.Offered(State.of(Spins.toState(whole)), p -> owner[p])), true);
    }
    double[] energies = new double[Kernel.LANES];
    for (SliceOffer slice : slices) {
      for (int lane = 0; lane < Kernel.LANES; lane++) {
        energies[lane] += slice.energies()[lane];
      }
    }
    long round = bursts.get(0).round();
    SliceControl control = nextRound(energies, round, RandomStream.of(~plan.seed(), round));
    controls.clear();
    BorderSpikes.route(slices.stream().map(SliceOffer::spikes).toList(), model, owner)
        .forEach(ghosts -> controls.add(control.toBytes(ghosts)));
  }

  private SliceControl nextRound(double[] energies, long round, RandomStream random) {
    Epoch epoch = epochs.current();
    long most = Math.min(MOST_SWEEPS, Rounds.sweeps(round, sweepCost));
    most = Math.min(most, Math.max(1, epoch.sweeps() / FEWEST_ROUNDS));
    Epochs.Stretch stretch = epochs.stretch(most);
    int best = 0;
    for (int lane = 0; lane < Kernel.LANES; lane++) {
      best = energies[lane] < energies[best] ? lane : best;
    }
    SliceControl.Start first =
        epochs.isReheat() ? SliceControl.Start.COMMITTED : SliceControl.Start.RANDOM;
    return new SliceControl(
        stretch.starts() ? first : SliceControl.Start.CURRENT,
        stretch.selection() > 0
            ? Resampling.children(energies, stretch.selection(), random.nextDouble())
            : new long[0],
        random.permutation(plan.pes()),
        stretch.temperature(),
        stretch.sweeps(),
        stretch.ends() ? best : -1,
        (int) Math.min(Kernel.LANES, epoch.sweeps() / SWEEPS_PER_MERGE));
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
    epochs.save(out);
  }

  @Override
  public void load(StateReader in) {
    epochs.load(in);
  }
}
