package org.neurosa.engine.run;

import java.util.List;
import org.neurosa.Options;
import org.neurosa.engine.model.Encoding;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** What a mapping decides: how neurons are laid out, how they fire, and which spikes count. */
public interface Machine {
  /** Returns how many grants a PE may hold at once. More than one hides the trip through Kafka. */
  int grantsAhead();

  /** Lays a problem out on PEs, or refuses options that do not apply. */
  Layout layOut(Encoding encoding, Options options, int pes);

  /** Builds a PE's neurons as they are before the first grant. */
  Neurons neurons(PePlan plan);

  /** Builds the arbiter's policy as it is before the first round. */
  Policy policy(Plan plan);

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
  record Slice(IsingModel model, byte[] settings) {}

  /** What a PE did with a grant, and what it offers to the arbiter. */
  record Report(Activity activity, byte[] offer) {}

  /** State that changes from round to round. */
  interface Stateful {
    void save(StateWriter out);

    /** Continues from what {@link #save} wrote. */
    void load(StateReader in);
  }

  /** The spins, potentials, annealer and random stream of a PE. */
  interface Neurons extends Stateful {
    /** Integrates the accepted spikes, then does the work of one round. */
    Report work(Grant grant);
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
  }
}
