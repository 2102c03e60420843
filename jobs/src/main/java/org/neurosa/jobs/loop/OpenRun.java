package org.neurosa.jobs.loop;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Heading;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.Failure;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A run's arbiter, and the publishing of what that decides. After its result the run keeps only its
 * END, until every PE has confirmed that, so that a lost END can be sent again.
 */
final class OpenRun extends Aside.Inbox {
  private final long token;
  private final BitSet endedPes = new BitSet();
  private final SnapshotPace pace = new SnapshotPace();
  private final RepeatTimer repeatTimer = new RepeatTimer();
  private Arbiter arbiter = new Arbiter();
  private ToArbiter.@Nullable Planned planned;

  /** Set once the plan is unpacked, until the run has its result. */
  private volatile @Nullable Unpacked unpacked;

  /** What checkpoints hold while another thread changes the run. */
  private @Nullable Saved frozen;

  /** Set once the run has its result: the END of its first PE, in a form that any PE obeys. */
  private @Nullable Spikes end;

  /**
   * The ENDs of a run that ended in this attempt, and the grants before them. Until a restore, the
   * result may be uncommitted, and an END that any PE obeys could cut the run's replay short.
   */
  private final List<Grant> lastGrants = new ArrayList<>();

  /** A plan, with its size in variables and terms. */
  private record Unpacked(Plan plan, long size) {
    static Unpacked of(ToArbiter.Planned planned) {
      Plan plan = Plan.fromBytes(planned.plan());
      return new Unpacked(
          plan,
          plan.problem().variables() + MemoryBudget.couplings(plan.problem(), plan.mapping()));
    }
  }

  /** A run in a checkpoint. Its plan is kept apart, because that never changes. */
  record Saved(byte[] state, ToArbiter.@Nullable Planned planned) {}

  OpenRun(long token) {
    this.token = token;
  }

  /** Takes the plan, a burst or a cancel. */
  void receive(ToArbiter message, long nowMillis) {
    if (message instanceof ToArbiter.Planned value) {
      planned = value;
    } else if (message instanceof ToArbiter.Fired fired) {
      receive(fired.burst(), nowMillis);
    } else {
      arbiter.cancel();
    }
  }

  private void receive(Burst burst, long nowMillis) {
    repeatTimer.heard(nowMillis);
    if (burst.end() != null) {
      endedPes.set(burst.pe());
    }
    if (end == null) {
      arbiter.receive(burst);
    }
  }

  /** Returns the plan of a run that has unpacked it, and has no result yet. */
  Optional<Plan> plan() {
    return Optional.ofNullable(unpacked).map(Unpacked::plan);
  }

  long size() {
    return unpacked == null ? 0 : unpacked.size();
  }

  /**
   * Unpacks the plan, which takes time in proportion to it, so any thread may do it. Returns what
   * opens or ends the run, for the arbiter's thread.
   */
  Runnable unpack(BestSnapshots published, Publisher out) {
    ToArbiter.Planned run = Objects.requireNonNull(planned);
    try {
      Unpacked plan = Unpacked.of(run);
      return () -> open(plan, published);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError fault) {
      return () -> {
        published.take(run.heading().id(), run.origin(), run.heading().seed());
        fail(fault, out);
      };
    }
  }

  /** The run never falls behind what an earlier attempt has published. */
  private void open(Unpacked value, BestSnapshots published) {
    unpacked = value;
    Plan plan = value.plan();
    arbiter.resume(plan);
    published
        .take(plan.id(), Objects.requireNonNull(planned).origin(), plan.seed())
        // A topic that was made anew can hold another problem with this offset and seed.
        .filter(
            best ->
                Math.max(best.assignment().length(), best.values().size())
                    == plan.problem().variables())
        .ifPresent(best -> arbiter.recall(plan, best));
  }

  boolean isOver() {
    return end != null && endedPes.cardinality() == end.pes();
  }

  /** Returns whether {@link #decide} has anything to do. */
  boolean isDue(long nowMillis) {
    return unpacked != null
        && (arbiter.isDue(unpacked.plan(), nowMillis)
            || (arbiter.isOpen() && pace.isDue(nowMillis)));
  }

  /** Arbitrates what has come, and publishes what follows from it. */
  void decide(long nowMillis, Publisher out, Totals totals) {
    ToArbiter.Planned run = Objects.requireNonNull(planned);
    Plan plan = plan().orElseThrow();
    Arbiter.Decision decision;
    Snapshot snapshot = null;
    try {
      decision = arbitrate(plan, nowMillis, totals);
      if (decision.result() != null || (arbiter.isOpen() && pace.isDue(nowMillis))) {
        snapshot = arbiter.snapshot(plan, nowMillis);
      }
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError fault) {
      fail(fault, out);
      return;
    }
    // Outside the guard: a failure to hand a record on must restart the job, not end a run.
    out.grants(plan, decision.grants());
    Result result = decision.result();
    if (snapshot != null) {
      int bytes =
          out.snapshot(plan, run.origin(), snapshot, result == null ? null : result.stopReason());
      pace.published(nowMillis, snapshot.elapsedMillis(), bytes);
    }
    if (result != null) {
      out.result(run, run.timed(result, nowMillis));
      RunLogger.DEFAULT.ended(result);
      lastGrants.addAll(arbiter.outstanding());
      decision.grants().stream().filter(grant -> grant.end() != null).forEach(lastGrants::add);
      linger(result.round(), result.stopReason());
    }
  }

  private Arbiter.Decision arbitrate(Plan plan, long nowMillis, Totals totals) {
    Arbiter.Progress before = arbiter.isOpen() ? arbiter.progress(plan) : null;
    Arbiter.Decision decision = arbiter.decide(plan, nowMillis);
    if (arbiter.isOpen()) {
      totals.add(before, arbiter.progress(plan));
      if (before == null) {
        RunLogger.DEFAULT.started(plan);
      }
    }
    if (decision.gained()) {
      pace.gain();
    }
    return decision;
  }

  private void fail(Throwable fault, Publisher out) {
    ToArbiter.Planned run = Objects.requireNonNull(planned);
    Result failed = ResultCodec.failure(run.heading(), Failure.describe("the arbiter", fault));
    out.result(run, failed);
    RunLogger.DEFAULT.ended(failed);
    linger(0, StopReason.FAILED);
    repeatGrants(out);
  }

  private void linger(long round, StopReason reason) {
    Heading run = Objects.requireNonNull(planned).heading();
    end = new Spikes(run.id(), run.pes(), end(0, round, reason));
    planned = null;
    unpacked = null;
    arbiter = new Arbiter();
  }

  /** Takes up a restored run. If it got its result after the checkpoint, only its PEs are left. */
  void resume(Answered answered, BestSnapshots published, long nowMillis, Publisher out) {
    if (planned != null && answered.contains(planned.origin())) {
      linger(0, StopReason.CANCELLED);
    } else if (planned != null) {
      unpack(published, out).run();
    }
    repeatTimer.heard(nowMillis);
    repeatGrants(out);
  }

  void repeatGrantsIfSilent(long nowMillis, Publisher out) {
    if (repeatTimer.fire(nowMillis)) {
      repeatGrants(out);
    }
  }

  /** Sends again what the PEs may still be waiting for. */
  private void repeatGrants(Publisher out) {
    if (unpacked != null) {
      out.grants(unpacked.plan(), arbiter.outstanding());
    } else if (end != null) {
      var grants = new ArrayList<>(lastGrants);
      for (int pe = 0; lastGrants.isEmpty() && pe < end.pes(); pe++) {
        grants.add(end(pe, end.grant().round(), end.grant().end()));
      }
      for (Grant grant : grants) {
        if (!endedPes.get(grant.pe())) {
          out.spikes(new Spikes(end.id(), end.pes(), grant));
        }
      }
    }
  }

  private Grant end(int pe, long round, @Nullable StopReason reason) {
    return new Grant(token, pe, 0, round, new int[0], new int[0], new byte[0], reason);
  }

  long token() {
    return token;
  }

  /**
   * Has checkpoints hold the run as it is now, until {@link #thaw}, so that none meets half a
   * round.
   */
  synchronized void freeze() {
    frozen = save();
  }

  synchronized void thaw() {
    frozen = null;
  }

  synchronized Saved save() {
    return frozen != null ? frozen : new Saved(toBytes(), planned);
  }

  private byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putBytes(endedPes.toByteArray());
    out.putBytes(arbiter.toBytes()).putBoolean(end != null);
    if (end != null) {
      out.putString(end.id()).putInt(end.pes()).putBytes(end.grant().toBytes());
    }
    return out.toBytes();
  }

  static OpenRun fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    var run = new OpenRun(in.getLong());
    run.endedPes.or(BitSet.valueOf(in.getBytes()));
    run.arbiter = Arbiter.fromBytes(in.getBytes());
    if (in.getBoolean()) {
      run.end = new Spikes(in.getString(), in.getInt(), Grant.fromBytes(in.getBytes()));
    }
    return run;
  }
}
