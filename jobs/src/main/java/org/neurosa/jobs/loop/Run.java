package org.neurosa.jobs.loop;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * One run at the arbiter. After its result it lingers, with nothing but its END, until every PE has
 * confirmed that: an END that retention removes during an outage can then be sent again.
 */
final class Run {
  private final long token;
  private final BitSet endedPes = new BitSet();
  private final SnapshotPace pace = new SnapshotPace();
  private Arbiter arbiter = new Arbiter();
  private ToArbiter.@Nullable Planned planned;

  /** Set once the run has its result: the END of its first PE, in a form that any PE obeys. */
  private @Nullable Spikes end;

  Run(long token) {
    this.token = token;
  }

  void plan(ToArbiter.Planned value) {
    planned = value;
  }

  /** Returns the plan of a run that has one, and no result yet. */
  Optional<ToArbiter.Planned> planned() {
    return Optional.ofNullable(planned);
  }

  void receive(Burst burst) {
    if (burst.end() != null) {
      endedPes.set(burst.pe());
    }
    if (end == null) {
      arbiter.receive(burst);
    }
  }

  void cancel() {
    arbiter.cancel();
  }

  boolean isOver() {
    return end != null && endedPes.cardinality() == end.pes();
  }

  /** Returns whether the clock alone calls for a {@link #decide}. */
  boolean isDue(long nowMillis) {
    return arbiter.isOpen() && (nowMillis >= arbiter.deadline() || pace.isDue(nowMillis));
  }

  /** Arbitrates what has come, and publishes what follows from it. */
  void decide(long nowMillis, Publisher out, Totals totals) {
    ToArbiter.Planned run = planned;
    if (run == null) {
      return;
    }
    Plan plan = run.plan();
    Arbiter.Progress before = arbiter.isOpen() ? arbiter.progress(plan) : null;
    Arbiter.Decision decision = arbiter.decide(plan, nowMillis);
    send(plan, decision.grants(), out);
    Result result = decision.result();
    if (arbiter.isOpen()) {
      totals.add(before, arbiter.progress(plan));
    } else if (result == null) {
      return;
    }
    if (decision.gained()) {
      pace.gain();
    }
    if (result != null || pace.isDue(nowMillis)) {
      Snapshot snapshot = arbiter.snapshot(plan, nowMillis);
      int bytes = out.snapshot(run, snapshot, result == null ? null : result.stopReason());
      pace.published(nowMillis, snapshot.elapsedMillis(), bytes);
    }
    if (result != null) {
      out.result(run, result);
      end = new Spikes(plan.id(), plan.pes(), end(0, result.round(), result.stopReason()));
      planned = null;
      arbiter = new Arbiter();
    }
  }

  /** Sends again what the PEs may still be waiting for. */
  void repeat(Publisher out) {
    if (planned != null) {
      arbiter.resume(planned.plan());
      send(planned.plan(), arbiter.outstanding(), out);
    } else if (end != null) {
      for (int pe = endedPes.nextClearBit(0); pe < end.pes(); pe = endedPes.nextClearBit(pe + 1)) {
        out.spikes(
            new Spikes(end.id(), end.pes(), end(pe, end.grant().round(), end.grant().end())));
      }
    }
  }

  private Grant end(int pe, long round, @Nullable StopReason reason) {
    return new Grant(token, pe, 0, round, new int[0], new int[0], new byte[0], reason);
  }

  private static void send(Plan plan, List<Grant> grants, Publisher out) {
    grants.forEach(grant -> out.spikes(new Spikes(plan.id(), plan.pes(), grant)));
  }

  long token() {
    return token;
  }

  /** Returns all but the plan, which is kept apart because it never changes. */
  byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putBytes(endedPes.toByteArray());
    out.putBytes(arbiter.toBytes()).putBoolean(end != null);
    if (end != null) {
      out.putString(end.id()).putInt(end.pes()).putBytes(end.grant().toBytes());
    }
    return out.toBytes();
  }

  static Run fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    var run = new Run(in.getLong());
    run.endedPes.or(BitSet.valueOf(in.getBytes()));
    run.arbiter = Arbiter.fromBytes(in.getBytes());
    if (in.getBoolean()) {
      run.end = new Spikes(in.getString(), in.getInt(), Grant.fromBytes(in.getBytes()));
    }
    return run;
  }
}
