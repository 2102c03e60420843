package org.neurosa.jobs.loop;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.flink.api.common.state.ValueState;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.run.ProcessingElement;

/**
 * The keyed state of one PE. Only a plan creates it, and the PE's last burst frees it.
 *
 * @param plan never changes, so that checkpoints share it
 */
public record PeSlot(ValueState<PePlan> plan, ValueState<PeState> element) {
  /** Returns whether no PE lives here, so that any grant is dropped. */
  public boolean isEmpty() throws IOException {
    return plan.value() == null;
  }

  /** Returns whether this grant waits for HiGHS, and has to be given again. */
  public boolean isWaitingWith(Grant grant) throws IOException {
    PeState current = element.value();
    return current != null && current.isWaitingWith(grant);
  }

  /** Answers a plan or the grant that is due, and drops anything else. */
  public Optional<Burst> accept(ToPe input) throws IOException {
    if (input instanceof ToPe.Planned planned) {
      Optional<Burst> failure = hold(planned);
      return failure.isPresent() ? failure : open(firstRound().get());
    }
    // Fetched anew each time: the backend hands out a copy while a checkpoint reads the old one.
    PeState current = element.value();
    return current == null
        ? Optional.empty()
        : keep(current, current.accept(plan.value(), ((ToPe.Granted) input).grant()));
  }

  /**
   * Keeps a plan, whose {@link #firstRound} is then due. Returns the PE's last burst if it cannot.
   */
  public Optional<Burst> hold(ToPe.Planned planned) throws IOException {
    try {
      plan.update(PePlan.fromBytes(planned.plan()));
      return Optional.empty();
    } catch (OutOfMemoryError e) {
      PeKey key = planned.key();
      String message =
          "PE %d found no memory left. Raise the heap of its TaskManager, or lower the job's --heap-bytes."
              .formatted(key.pe());
      return Optional.of(Burst.ended(key.token(), key.pe(), 0, StopReason.FAILED, message));
    }
  }

  /** Returns whether it holds a plan whose first round is due. Until then it drops every grant. */
  public boolean isUnopened() throws IOException {
    return !isEmpty() && element.value() == null;
  }

  /** A PE after its first round. */
  public record Opened(PeState state, Optional<Burst> burst) {}

  /** Returns the work of the first round. That touches no state, so any thread may do it. */
  public Supplier<Opened> firstRound() throws IOException {
    PePlan held = plan.value();
    return () -> {
      var fresh = new PeState(new ProcessingElement());
      return new Opened(fresh, fresh.accept(held, held.firstGrant()));
    };
  }

  public Optional<Burst> open(Opened opened) throws IOException {
    return keep(opened.state(), opened.burst());
  }

  private Optional<Burst> keep(PeState current, Optional<Burst> burst) throws IOException {
    if (burst.isPresent() && burst.get().end() != null) {
      plan.clear();
      element.clear();
    } else {
      element.update(current);
    }
    return burst;
  }
}
