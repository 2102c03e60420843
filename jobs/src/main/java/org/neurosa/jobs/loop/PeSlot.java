package org.neurosa.jobs.loop;

import java.io.IOException;
import java.util.Optional;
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
      PePlan unpacked;
      try {
        unpacked = PePlan.fromBytes(planned.plan());
      } catch (OutOfMemoryError e) {
        PeKey key = input.key();
        String message =
            "PE %d found no memory left. Raise the heap of its TaskManager, or lower the job's --heap-bytes."
                .formatted(key.pe());
        return Optional.of(Burst.ended(key.token(), key.pe(), 0, StopReason.FAILED, message));
      }
      plan.update(unpacked);
      return work(new PeState(new ProcessingElement()), unpacked.firstGrant());
    }
    // Fetched anew each time: the backend hands out a copy while a checkpoint reads the old one.
    PeState current = element.value();
    return current == null ? Optional.empty() : work(current, ((ToPe.Granted) input).grant());
  }

  private Optional<Burst> work(PeState current, Grant grant) throws IOException {
    Optional<Burst> burst = current.accept(plan.value(), grant);
    if (burst.isPresent() && burst.get().end() != null) {
      plan.clear();
      element.clear();
    } else {
      element.update(current);
    }
    return burst;
  }
}
