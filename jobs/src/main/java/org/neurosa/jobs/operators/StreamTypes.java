package org.neurosa.jobs.operators;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Transactional;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.LogEntry;
import org.neurosa.connectors.records.Part;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.PeState;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/** Every type that Flink carries or stores for the job. Savepoints hold the names: keep them. */
public final class StreamTypes {
  public static final TypeInformation<LogEntry> LOG_ENTRY = new BytesType<>("log-entry");
  public static final TypeInformation<Part> PART = new BytesType<>("part");
  public static final TypeInformation<Feedback> SPIKES = new BytesType<>("spikes");
  public static final TypeInformation<ToPe> TO_PE = new BytesType<>("to-pe");
  public static final TypeInformation<PeKey> PE_KEY = new BytesType<>("pe-key");
  public static final TypeInformation<ToArbiter> TO_ARBITER = new BytesType<>("to-arbiter");
  public static final TypeInformation<Outgoing> OUTGOING = new BytesType<>("outgoing");
  static final TypeInformation<Transactional> ANSWER = new BytesType<>("answer");
  static final TypeInformation<PePlan> PE_PLAN = new BytesType<>("pe-plan");
  static final TypeInformation<PeState> PE = new BytesType<>("pe");

  private static final List<Codec<?>> CODECS =
      List.of(
          immutable("log-entry", LogEntry.class, LogEntry::toBytes, LogEntry::fromBytes),
          immutable("part", Part.class, Part::toBytes, Part::fromBytes),
          immutable("spikes", Feedback.class, Feedback::encode, Feedback::decode),
          immutable("to-pe", ToPe.class, ToPe::toBytes, ToPe::fromBytes),
          immutable("pe-key", PeKey.class, PeKey::toBytes, PeKey::fromBytes),
          immutable("to-arbiter", ToArbiter.class, ToArbiter::toBytes, ToArbiter::fromBytes),
          immutable("outgoing", Outgoing.class, Outgoing::toBytes, Outgoing::fromBytes),
          immutable(
              "answer", Transactional.class, Transactional::toBytes, Transactional::fromBytes),
          immutable("pe-plan", PePlan.class, StreamTypes::oneAtATime, PePlan::fromBytes),
          new Codec<>("pe", PeState.class, PeState::toBytes, PeState::fromBytes, PeState::copy));

  /**
   * How a type turns into bytes that begin with their own version, and back.
   *
   * @param copy null for an immutable type
   */
  record Codec<T>(
      String name,
      Class<T> type,
      Function<T, byte[]> write,
      Function<byte[], T> read,
      @Nullable UnaryOperator<T> copy) {}

  private StreamTypes() {}

  private static <T> Codec<T> immutable(
      String name, Class<T> type, Function<T, byte[]> write, Function<byte[], T> read) {
    return new Codec<>(name, type, write, read, null);
  }

  /** Subtasks write their checkpoints side by side, but the budget has room for one spare plan. */
  private static synchronized byte[] oneAtATime(PePlan plan) {
    return plan.toBytes();
  }

  @SuppressWarnings("unchecked") // Each constant above pairs a name with its type.
  static <T> Codec<T> codec(String name) {
    for (Codec<?> codec : CODECS) {
      if (codec.name().equals(name)) {
        return (Codec<T>) codec;
      }
    }
    throw new IllegalStateException(
        "The stored state holds the type '" + name + "'. Open it with a newer NeuroSA.");
  }
}
