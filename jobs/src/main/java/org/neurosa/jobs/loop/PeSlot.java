package org.neurosa.jobs.loop;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.flink.api.common.state.ValueState;
import org.jspecify.annotations.Nullable;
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
  /** In neurons and synapses. */
  private static final long LARGE_SIZE = 250_000;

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
      return open(firstRound(planned));
    }
    return finish(round(((ToPe.Granted) input).grant()).get());
  }

  /** Returns whether a round can take far longer than the usual tens of milliseconds. */
  public boolean hasLongRounds() throws IOException {
    return plan.value().size() >= LARGE_SIZE;
  }

  /**
   * Returns the work on a grant. Any thread may do it, but no checkpoint may begin until it is
   * {@linkplain #finish finished}.
   */
  public Supplier<Optional<Burst>> round(Grant grant) throws IOException {
    PePlan held = plan.value();
    // Fetched anew each time: the backend hands out a copy while a checkpoint reads the old one.
    PeState current = element.value();
    return () -> current == null ? Optional.empty() : current.accept(held, grant);
  }

  /** A PE after its first round. One that could not unpack its plan has only its last burst. */
  public record Opened(@Nullable PePlan plan, PeState state, Optional<Burst> burst) {}

  /** Unpacks a plan and does its first round. That touches no state, so any thread may do it. */
  public static Opened firstRound(ToPe.Planned planned) {
    var fresh = new PeState(new ProcessingElement());
    try {
      PePlan unpacked = PePlan.fromBytes(planned.plan());
      return new Opened(unpacked, fresh, fresh.accept(unpacked, unpacked.firstGrant()));
    } catch (OutOfMemoryError e) {
      PeKey key = planned.key();
      String message =
          "PE %d found no memory left. Raise the heap of its TaskManager, or lower the job's --heap-bytes."
              .formatted(key.pe());
      return new Opened(
          null,
          fresh,
          Optional.of(Burst.ended(key.token(), key.pe(), 0, StopReason.FAILED, message)));
    }
  }

  public Optional<Burst> open(Opened opened) throws IOException {
    if (opened.plan() != null) {
      plan.update(opened.plan());
      element.update(opened.state());
    }
    return finish(opened.burst());
  }

  /** Frees the PE if this is its last burst. */
  public Optional<Burst> finish(Optional<Burst> burst) throws IOException {
    if (burst.isPresent() && burst.get().end() != null) {
      plan.clear();
      element.clear();
    }
    return burst;
  }
}
