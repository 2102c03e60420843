package org.neurosa.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * The changing state of one run's arbiter: it puts bursts in order, and answers each complete round
 * with the next grants or with the result.
 *
 * <p>Only a plan or a {@linkplain Burst#isFirst() first burst} creates one. The driver tells it
 * what arrives through {@link #receive} and {@link #cancel}. Once the driver has the plan, it calls
 * {@link #decide} after each arrival and at the {@link #deadline}. After a decision with a result,
 * it frees the arbiter and its plan.
 */
public final class Arbiter {
  /** Bursts that wait for their round to be complete, by round and PE. */
  private final TreeMap<Long, TreeMap<Integer, Burst>> waiting = new TreeMap<>();

  private final List<Grant> outstanding = new ArrayList<>();
  private boolean cancelled;
  private long nextRound;
  private long nextGrant = 1;
  private long openedAt;
  private long deadline = Limits.NONE;
  private @Nullable Course course;

  /** The course of a restored arbiter, until a plan comes to read it with. */
  private byte[] saved = new byte[0];

  /**
   * What the driver has to do.
   *
   * @param grants to send, in this order
   * @param opened whether the run has just opened, and so has a deadline and a first snapshot
   * @param gained whether the best state has improved
   * @param result set if the run has ended; the grants then end with an END for each PE
   */
  public record Decision(
      List<Grant> grants, boolean opened, boolean gained, @Nullable Result result) {}

  /** Counters that cost nothing to read. */
  public record Progress(long round, long updates, long acceptedSpikes, double objective) {}

  /** Keeps a burst until its round is complete. Repeated ones are dropped. */
  public void receive(Burst burst) {
    if (burst.round() >= nextRound) {
      waiting.computeIfAbsent(burst.round(), r -> new TreeMap<>()).putIfAbsent(burst.pe(), burst);
    }
  }

  /** Ends the run at the next decision, or as soon as it has opened. */
  public void cancel() {
    cancelled = true;
  }

  /** Returns whether the plan and every PE's first burst have been seen. */
  public boolean isOpen() {
    return nextRound > 0;
  }

  /** Returns when the time limit ends the run, or {@link Limits#NONE}. */
  public long deadline() {
    return deadline;
  }

  /** Returns the grants whose rounds are not arbitrated yet, to send again after a restore. */
  public List<Grant> outstanding() {
    return List.copyOf(outstanding);
  }

  /** Arbitrates every round that is complete, and checks the limits. */
  public Decision decide(Plan plan, long nowMillis) {
    boolean opening = !isOpen();
    var grants = new ArrayList<Grant>();
    if (opening) {
      if (waiting.getOrDefault(0L, new TreeMap<>()).size() < plan.pes()) {
        return new Decision(grants, false, false, null);
      }
      openedAt = nowMillis;
      deadline = nowMillis + Math.min(plan.limits().millis(), Limits.NONE - nowMillis);
    }
    Course run = course(plan);
    boolean gained = false;
    StopReason reason = null;
    String message = "";
    while (reason == null) {
      Map<Integer, Burst> round = waiting.getOrDefault(nextRound, new TreeMap<>());
      Burst last = round.values().stream().filter(b -> b.end() != null).findFirst().orElse(null);
      if (last != null) {
        // That PE obeyed the END of an earlier attempt, or failed: this round can never complete.
        reason = last.end();
        message = last.message();
      } else if (round.size() == plan.pes()) {
        waiting.remove(nextRound++);
        try {
          gained |= run.arbitrate(List.copyOf(round.values()), elapsed(nowMillis));
          reason = run.limitMet();
          if (reason == null) {
            grantAhead(plan, run, grants);
          }
        } catch (RuntimeException | OutOfMemoryError failure) {
          reason = StopReason.FAILED;
          message = Failure.describe("the arbiter", failure);
        }
      } else if (cancelled || nowMillis >= deadline) {
        reason = cancelled ? StopReason.CANCELLED : StopReason.TIME_LIMIT;
      } else {
        return new Decision(grants, opening, gained, null);
      }
    }
    run.grant(nextGrant, reason, grants);
    return new Decision(grants, opening, gained, run.result(reason, message, elapsed(nowMillis)));
  }

  private void grantAhead(Plan plan, Course run, List<Grant> grants) {
    int from = grants.size();
    while (nextGrant < nextRound + Machines.of(plan.mapping()).grantsAhead()) {
      run.grant(nextGrant++, null, grants);
    }
    outstanding.removeIf(grant -> grant.number() < nextRound);
    outstanding.addAll(grants.subList(from, grants.size()));
  }

  /** Describes an open run, or one that has just ended. */
  public Snapshot snapshot(Plan plan, long nowMillis) {
    return course(plan).snapshot(elapsed(nowMillis));
  }

  public Progress progress(Plan plan) {
    return course(plan).progress();
  }

  private long elapsed(long nowMillis) {
    return Math.max(0, nowMillis - openedAt);
  }

  private Course course(Plan plan) {
    if (course == null) {
      course = new Course(plan);
      if (saved.length > 0) {
        course.load(new StateReader(saved));
        saved = new byte[0];
      }
    }
    return course;
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putBoolean(cancelled).putLong(nextRound).putLong(nextGrant);
    out.putLong(openedAt).putLong(deadline);
    List<Burst> bursts = waiting.values().stream().flatMap(r -> r.values().stream()).toList();
    out.putInt(bursts.size());
    bursts.forEach(burst -> out.putBytes(burst.toBytes()));
    out.putInt(outstanding.size());
    outstanding.forEach(grant -> out.putBytes(grant.toBytes()));
    byte[] body = saved;
    if (course != null && isOpen()) {
      var inner = new StateWriter();
      course.save(inner);
      body = inner.toBytes();
    }
    return out.putBytes(body).toBytes();
  }

  public static Arbiter fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    var arbiter = new Arbiter();
    arbiter.cancelled = in.getBoolean();
    arbiter.nextRound = in.getLong();
    arbiter.nextGrant = in.getLong();
    arbiter.openedAt = in.getLong();
    arbiter.deadline = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      arbiter.receive(Burst.fromBytes(in.getBytes()));
    }
    for (int left = in.getInt(); left > 0; left--) {
      arbiter.outstanding.add(Grant.fromBytes(in.getBytes()));
    }
    arbiter.saved = in.getBytes();
    return arbiter;
  }
}
