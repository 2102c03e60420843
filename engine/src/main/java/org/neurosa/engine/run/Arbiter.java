package org.neurosa.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The changing state of one run's arbiter: it puts bursts in order, and answers each complete round
 * with the next grants or with the result.
 *
 * <p>Only a plan or a {@linkplain Burst#isFirst() first burst} creates one. The driver tells it
 * what arrives through {@link #receive} and {@link #cancel}. Once the driver has the plan, it calls
 * {@link #decide} whenever that {@linkplain #isDue is due}. After a decision with a result, it
 * frees the arbiter and its plan.
 */
public final class Arbiter {
  /** Bursts that wait for their round to be complete, by round and PE. */
  private final TreeMap<Long, TreeMap<Integer, Burst>> waiting = new TreeMap<>();

  private final List<Grant> outstanding = new ArrayList<>();

  /** Whether any PE has said that it has ended, so that a round has to be searched for that. */
  private boolean heardAnEnd;

  private boolean cancelled;
  private boolean open;
  private long nextRound;
  private long nextGrant = 1;
  private long openedAt;
  private long deadline = Limits.NONE;
  private @Nullable ArbitratedRun run;

  /** The run of a restored arbiter, until a plan comes to read it with. */
  private @Nullable Saved saved;

  /** Whether another engine saved this arbiter, so that its PEs wait for grant 0. */
  private boolean pesStartAfresh;

  private record Saved(int version, int engine, byte[] bytes) {}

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
    heardAnEnd |= burst.end() != null;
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
    return open;
  }

  /** Returns when the time limit ends the run, or {@link Limits#NONE}. */
  public long deadline() {
    return deadline;
  }

  /** Returns the grants whose rounds are not arbitrated yet, to send again after a restore. */
  public List<Grant> outstanding() {
    return List.copyOf(outstanding);
  }

  /**
   * Readies a restored arbiter; call it before {@link #outstanding}. If another engine saved it,
   * its run searches afresh from its best state, and grant 0 of each PE is outstanding.
   */
  public void resume(Plan plan) {
    if (pesStartAfresh) {
      pesStartAfresh = false;
      long round = run(plan).progress().round();
      for (int pe = 0; pe < plan.pes(); pe++) {
        outstanding.add(Grant.first(plan.token(), pe, round));
      }
    }
  }

  /**
   * Tells of a snapshot that an earlier attempt published. No later snapshot or result is worse
   * than that, and the search stays as it is. It may come before the run has opened.
   */
  public void recall(Plan plan, Snapshot published) {
    run(plan).recall(published);
  }

  /** Ends the run at once, for a driver that cannot go on. */
  Result fail(Plan plan, String message, long nowMillis) {
    return run(plan).result(StopReason.FAILED, message, open ? elapsed(nowMillis) : 0);
  }

  /** Returns whether {@link #decide} has anything to do. */
  public boolean isDue(Plan plan, long nowMillis) {
    Map<Integer, Burst> round = waiting.getOrDefault(nextRound, new TreeMap<>());
    return round.size() == plan.pes()
        || (open && (cancelled || nowMillis >= deadline || ending(round) != null));
  }

  /** Returns the burst with which a PE has ended in this round, if one has. */
  private @Nullable Burst ending(Map<Integer, Burst> round) {
    return heardAnEnd
        ? round.values().stream().filter(b -> b.end() != null).findFirst().orElse(null)
        : null;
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
    ArbitratedRun arbitrated = run(plan);
    boolean gained = false;
    StopReason reason = null;
    String message = "";
    while (reason == null) {
      Map<Integer, Burst> round = waiting.getOrDefault(nextRound, new TreeMap<>());
      Burst last = ending(round);
      if (last != null) {
        // That PE obeyed the END of an earlier attempt, or failed: this round can never complete.
        reason = last.end();
        message = last.message();
      } else if (round.size() == plan.pes()) {
        waiting.remove(nextRound++);
        open = true;
        try {
          gained |= arbitrated.arbitrate(List.copyOf(round.values()), elapsed(nowMillis));
          reason = arbitrated.limitMet();
          if (reason == null) {
            grantAhead(plan, arbitrated, grants);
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
    arbitrated.grant(nextGrant, reason, grants);
    return new Decision(
        grants, opening, gained, arbitrated.result(reason, message, elapsed(nowMillis)));
  }

  private void grantAhead(Plan plan, ArbitratedRun arbitrated, List<Grant> grants) {
    int from = grants.size();
    while (nextGrant < nextRound + Mappers.of(plan.mapping()).grantsAhead()) {
      arbitrated.grant(nextGrant++, null, grants);
    }
    outstanding.removeIf(grant -> grant.number() < nextRound);
    outstanding.addAll(grants.subList(from, grants.size()));
  }

  /** Describes an open run, or one that has just ended. */
  public Snapshot snapshot(Plan plan, long nowMillis) {
    return run(plan).snapshot(elapsed(nowMillis));
  }

  public Progress progress(Plan plan) {
    return run(plan).progress();
  }

  private long elapsed(long nowMillis) {
    return Math.max(0, nowMillis - openedAt);
  }

  private ArbitratedRun run(Plan plan) {
    if (run == null) {
      run = new ArbitratedRun(plan);
      if (saved != null) {
        run.load(new StateReader(saved.bytes, saved.version), saved.engine == Grant.ENGINE);
        saved = null;
      }
    }
    return run;
  }

  public byte[] toBytes() {
    var out =
        StateWriter.versioned().putInt(Grant.ENGINE).putBoolean(open).putBoolean(pesStartAfresh);
    out.putBoolean(cancelled).putLong(nextRound).putLong(nextGrant);
    out.putLong(openedAt).putLong(deadline);
    List<Burst> bursts = waiting.values().stream().flatMap(r -> r.values().stream()).toList();
    out.putInt(bursts.size());
    bursts.forEach(burst -> out.putBytes(burst.toBytes()));
    out.putInt(outstanding.size());
    outstanding.forEach(grant -> out.putBytes(grant.toBytes()));
    Saved body = saved == null ? new Saved(StateWriter.VERSION, Grant.ENGINE, saveRun()) : saved;
    return out.putInt(body.version).putInt(body.engine).putBytes(body.bytes).toBytes();
  }

  private byte[] saveRun() {
    var out = new StateWriter();
    if (run != null) {
      run.save(out);
    }
    return out.toBytes();
  }

  public static Arbiter fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    boolean first = in.version() == 1;
    int engine = first ? 1 : in.getInt();
    var arbiter = new Arbiter();
    arbiter.open = !first && in.getBoolean();
    arbiter.pesStartAfresh = !first && in.getBoolean();
    arbiter.cancelled = in.getBoolean();
    arbiter.nextRound = in.getLong();
    arbiter.open |= arbiter.nextRound > 0;
    arbiter.nextGrant = in.getLong();
    arbiter.openedAt = in.getLong();
    arbiter.deadline = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      arbiter.receive(Burst.fromBytes(in.getBytes()));
    }
    for (int left = in.getInt(); left > 0; left--) {
      arbiter.outstanding.add(Grant.fromBytes(in.getBytes()));
    }
    var body = new Saved(first ? 1 : in.getInt(), first ? 1 : in.getInt(), in.getBytes());
    arbiter.saved = body.bytes.length > 0 ? body : null;
    if (engine != Grant.ENGINE) {
      arbiter.forgetSearch();
    }
    return arbiter;
  }

  /** Drops the rounds in flight. Only the word of a PE that has ended still holds. */
  private void forgetSearch() {
    List<Burst> ended =
        waiting.values().stream()
            .flatMap(r -> r.values().stream())
            .filter(b -> b.end() != null)
            .toList();
    waiting.clear();
    outstanding.clear();
    nextRound = 0;
    nextGrant = 1;
    pesStartAfresh = true;
    for (Burst last : ended) {
      receive(
          Burst.ended(
              last.token(), last.pe(), 0, Objects.requireNonNull(last.end()), last.message()));
    }
  }
}
