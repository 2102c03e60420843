package org.neurosa.jobs.loop;

import java.util.Map;
import java.util.zip.CRC32C;
import org.neurosa.Change;
import org.neurosa.Result;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Heading;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.run.Preparation;
import org.neurosa.engine.standing.History;
import org.neurosa.engine.standing.Report;
import org.neurosa.engine.standing.StandingPlan;
import org.neurosa.engine.standing.StoredChange;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.schemas.RecordType;

/**
 * What the arbiter operator receives. All messages of the {@link RequestHandler} take this one
 * path, which keeps those of one id in the order of the requests topic.
 */
public sealed interface ToArbiter {
  byte[] toBytes();

  static ToArbiter fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    String kind = in.getString();
    return switch (kind) {
      case "burst" -> new Fired(Burst.fromBytes(in.getBytes()));
      case "plan" -> Planned.read(in);
      case "cancel" -> new Cancelled(in.getLong());
      case "reject" -> new Rejected(Answer.fromBytes(in.getBytes()));
      case "watch" -> new Watch(in.getLong(), in.getLong(), in.getBoolean());
      case "stands" -> Stands.read(in);
      case "change" ->
          new Changed(
              Part.fromBytes(in.getBytes()),
              in.getString(),
              in.getString(),
              in.getBytes(),
              in.getString(),
              StoredChange.read(in),
              in.version() > 2 ? in.getLong() : Long.MAX_VALUE);
      case "report" -> new Reported(Report.read(in));
      case "export" -> new Exports(Part.fromBytes(in.getBytes()), in.getString());
      case "lost" -> new Lost(in.getLong());
      case "pulse" -> new Pulse();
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

  /** A report of a standing run's PE. */
  record Reported(Report report) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return report.write(start("report")).toBytes();
    }
  }

  /** A user's wish for the present problem of the standing run {@code id}, which may be unknown. */
  record Exports(Part record, String id) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("export").putBytes(record.toBytes()).putString(id).toBytes();
    }
  }

  /**
   * A run's plan, and the request that it came from.
   *
   * @param plan packed, since unpacking it is no work for a thread that all runs share
   * @param readMillis how long reading its problem took
   * @param readAt when that ended, in epoch milliseconds; 0 if it was not stored
   */
  record Planned(
      Origin origin,
      String requestHash,
      byte[] plan,
      Echo echo,
      Heading heading,
      long readMillis,
      long readAt)
      implements ToArbiter {
    private static Planned read(StateReader in) {
      Origin origin = Origin.read(in);
      String hash = in.getString();
      byte[] plan = in.getBytes();
      Echo echo = Echo.read(in);
      return in.version() > 2
          ? new Planned(origin, hash, plan, echo, Heading.read(in), in.getLong(), in.getLong())
          : new Planned(origin, hash, plan, echo, Heading.of(Plan.fromBytes(plan)), 0, 0);
    }

    public long token() {
      return Plan.tokenOf(plan);
    }

    Result timed(Result result, long nowMillis) {
      return readAt == 0
          ? result
          : Preparation.planned(Preparation.read(result, readMillis), nowMillis - readAt);
    }

    @Override
    public byte[] toBytes() {
      var out = origin.write(start("plan")).putString(requestHash).putBytes(plan);
      return heading.write(echo.write(out)).putLong(readMillis).putLong(readAt).toBytes();
    }
  }

  /**
   * A standing run, as it starts or as a checkpoint holds it. Nothing in it ever changes.
   *
   * @param request its last record, with the first bytes of its value
   * @param changeOffset the last record of the requests topic that it has dealt with
   * @param bytes the memory that it needs, or 0 if that was not stored
   * @param room what the planner had not reserved when it started
   */
  record Stands(
      Part request,
      String requestHash,
      StandingPlan plan,
      Map<String, Double> start,
      long changeOffset,
      History.Saved history,
      long bytes,
      long room)
      implements ToArbiter {
    @Override
    public byte[] toBytes() {
      var out =
          plan.write(ToArbiter.start("stands").putBytes(request.toBytes()).putString(requestHash));
      history.write(StoredChange.writeValues(start, out).putLong(changeOffset));
      return out.putLong(bytes).putLong(room).toBytes();
    }

    /**
     * Returns this run with another copy of its problem, which is most of it and may be stored
     * apart.
     */
    public Stands withBase(byte[] base) {
      return at(start, changeOffset, history.withBase(base), bytes);
    }

    Stands at(Map<String, Double> warmStart, long offset, History.Saved present, long needed) {
      return new Stands(request, requestHash, plan, warmStart, offset, present, needed, room);
    }

    Stands withRoom(long free) {
      return new Stands(request, requestHash, plan, start, changeOffset, history, bytes, free);
    }

    static Stands read(StateReader in) {
      return new Stands(
          Part.fromBytes(in.getBytes()),
          in.getString(),
          StandingPlan.read(in),
          StoredChange.readValues(in),
          in.getLong(),
          History.Saved.read(in),
          in.version() > 2 ? in.getLong() : 0,
          in.version() > 2 ? in.getLong() : Long.MAX_VALUE);
    }
  }

  /**
   * A change for the run {@code id}, which may be unknown.
   *
   * @param record its last record, with the first bytes of its value
   * @param digest tells it from a corrected change with its changeId; empty if it has none
   * @param fault why it cannot be decoded, or the empty string; the change is then empty
   * @param room what the planner had not reserved when it came
   */
  record Changed(
      Part record,
      String id,
      String changeId,
      byte[] digest,
      String fault,
      Change change,
      long room)
      implements ToArbiter {
    @Override
    public byte[] toBytes() {
      var out =
          start("change")
              .putBytes(record.toBytes())
              .putString(id)
              .putString(changeId)
              .putBytes(digest)
              .putString(fault);
      return StoredChange.write(change, out).putLong(room).toBytes();
    }

    /** Returns about how many entries, terms and pins the change has. */
    long entries() {
      return change.rows().stream()
              .mapToLong(row -> 1L + row.terms().size() + row.clause().size())
              .sum()
          + change.remove().size()
          + change.removeRows().size()
          + change.set().size()
          + change.add().size()
          + change.free().size()
          + change.fix().size();
    }

    Changed withRoom(long free) {
      return new Changed(record, id, changeId, digest, fault, change, free);
    }

    /** Decodes a whole record that says that it is a change. */
    static Changed of(Part whole) {
      Part head = StoredRequest.shortened(whole);
      try {
        var request = (ChangeRequest) Command.decode(whole.value());
        String changeId = request.change().changeId();
        return new Changed(
            head, request.id(), changeId, digest(changeId, whole), "", request.change(), 0);
      } catch (RejectedException e) {
        String changeId = RecordType.REQUEST.findText(whole.value(), "changeId");
        return new Changed(
            head,
            RecordType.REQUEST.findId(whole.value()),
            changeId,
            digest(changeId, whole),
            String.valueOf(e.getMessage()),
            Change.builder().build(),
            0);
      }
    }

    private static byte[] digest(String changeId, Part whole) {
      if (changeId.isEmpty()) {
        return new byte[0];
      }
      var content = new CRC32C();
      content.update(whole.value());
      return new StateWriter().putString(changeId).putLong(content.getValue()).toBytes();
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

  /** The requests topic has lost records before this offset that the job had not read. */
  record Lost(long before) implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("lost").putLong(before).toBytes();
    }
  }

  /** Shows that the planner is not stuck. */
  record Pulse() implements ToArbiter {
    @Override
    public byte[] toBytes() {
      return start("pulse").toBytes();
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
