package org.neurosa.engine.mapping;

import java.util.List;
import java.util.Optional;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.strategy.Activity;

/** The code behind a {@link Mapping}: which PE holds what, and which spikes the arbiter accepts. */
public interface Mapper {
  /** Returns how many grants a PE may hold at once. More than one hides the trip through Kafka. */
  int grantsAhead();

  /** Lays a problem out on PEs, or refuses options that do not apply. */
  Layout layOut(Encoding encoding, Options options, int pes);

  /** Builds a PE's neurons as they are before the first grant. */
  Neurons neurons(PePlan plan, KernelChoice kernels);

  /** Builds the arbiter's policy as it is before the first round, which starts from a state. */
  Policy policy(Plan plan, State start);

  /**
   * A problem laid out on PEs.
   *
   * @param slices one for each PE; the mapping may choose another number than was asked for
   * @param settings for the arbiter's policy
   * @param controlBytes the most that the control part of a grant can hold
   */
  record Layout(
      List<Slice> slices,
      byte[] settings,
      double hot,
      double cold,
      long controlBytes,
      List<String> warnings) {}

  /** One PE's share of a layout. */
  record Slice(List<Network> networks, byte[] settings) {}

  /** What a PE did with a grant, and what it offers to the arbiter. */
  record Report(Activity activity, byte[] offer) {}

  /** The changing state of a PE's networks. */
  interface Neurons extends Stateful {
    /**
     * Integrates the accepted spikes, then does the work of one round. It returns nothing while the
     * round waits for another process, and then expects the same grant again.
     */
    Optional<Report> work(Grant grant);

    /** Ends what it has going on outside this process. */
    default void close() {}
  }

  /** The arbiter's rule for accepting spikes. */
  interface Policy extends Stateful {
    /** Takes a round's bursts, in PE order, and fires the accepted spikes in {@code state}. */
    void arbitrate(List<Burst> bursts, CommittedState state);

    /** Returns the control part of a PE's next grant. */
    default byte[] control(int pe) {
      return new byte[0];
    }

    /**
     * Returns whether the last round is one at which a stalled run may end: the end of an epoch,
     * after a minimum of work. A stall that is only the default may ask for more evidence.
     */
    boolean mayStall(boolean byDefault);

    /**
     * Returns how often the run's best score was reached independently, or 0 if it does not know.
     */
    default long hits(Score best) {
      return 0;
    }
  }
}
