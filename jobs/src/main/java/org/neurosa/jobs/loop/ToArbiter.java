package org.neurosa.jobs.loop;

import org.neurosa.connectors.Answer;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * What the arbiter operator receives. All messages of the {@link RequestHandler} take this one
 * path, which keeps them in the order of the requests topic.
 */
public sealed interface ToArbiter {
  byte[] toBytes();

  static ToArbiter fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    String kind = in.getString();
    return switch (kind) {
      case "burst" -> new Fired(Burst.fromBytes(in.getBytes()));
      case "plan" ->
          new Planned(
              Origin.read(in), in.getString(), Plan.fromBytes(in.getBytes()), Echo.read(in));
      case "cancel" -> new Cancelled(in.getLong());
      case "reject" -> new Rejected(Answer.fromBytes(in.getBytes()));
      case "watch" -> new Watch(in.getLong(), in.getLong(), in.getBoolean());
      case "overdue" -> new Overdue(in.getString());
      default -> throw new IllegalStateException("Unknown message for the arbiter: " + kind);
    };
  }

  private static StateWriter start(String kind) {
    return StateWriter.versioned().putString(kind);
  }

  /** A PE's burst. */
  record Fired(Burst burst) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("burst").putBytes(burst.toBytes()).toBytes();
    }
  }

  /** A run's plan, and the request that it came from. */
  record Planned(Origin origin, String requestHash, Plan plan, Echo echo) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      var out = origin.write(start("plan")).putString(requestHash).putBytes(plan.toBytes());
      return echo.write(out).toBytes();
    }
  }

  /** A user's wish to end a run. */
  record Cancelled(long token) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("cancel").putLong(token).toBytes();
    }
  }

  /** A rejection to publish. */
  record Rejected(Answer answer) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("reject").putBytes(answer.toBytes()).toBytes();
    }
  }

  /**
   * Asks for a {@link MemoryReport} when a run is over.
   *
   * @param wantsSize whether to send one at once too, for a run of 0.1.0 whose size is not known
   */
  record Watch(long token, long attempt, boolean wantsSize) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("watch").putLong(token).putLong(attempt).putBoolean(wantsSize).toBytes();
    }
  }

  /** An upload whose expiry is to be written to the request log. */
  record Overdue(String upload) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("overdue").putString(upload).toBytes();
    }
  }
}
