package org.neurosa.jobs.loop;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The memory that started runs have reserved, and the runs that wait for some.
 *
 * <p>Runs that wait start in the order of their requests. A later one may pass the first that waits
 * only if it leaves room for that, so the first waits for none but the runs before it.
 */
final class RunQueue {
  /** Below this part of the budget, nobody needs to know at once which runs have ended. */
  private static final int IDLE_DIVISOR = 4;

  private final MemoryBudget budget;
  private final long attempt;
  private final LongSupplier idBytes;
  private final Map<Long, Reservation> reservations = new LinkedHashMap<>();
  private final Map<String, Waiting> byId = new HashMap<>();

  /** In the order of their requests, which is not that in which they were planned. */
  private final NavigableSet<Waiting> waiting =
      new TreeSet<>(
          Comparator.comparingLong((Waiting run) -> run.request().origin().offset())
              .thenComparing(Waiting::id));

  /** The reservations that the arbiter has yet to be asked about in this attempt. */
  private final Set<Long> unwatched = new HashSet<>();

  private long reservedBytes;
  private boolean hasUnwatchedStanding;

  /** Checkpoints hold these by name. */
  private enum Kind {
    ORDINARY,
    /** It never waits, and its size changes. */
    STANDING,
    /** 0.1.0 started it. It counts as filling the budget until the arbiter has told its size. */
    UNMEASURED
  }

  /** Only an ordinary run can have passed one that waits, which {@code requestOffset} tells. */
  private record Reservation(Kind kind, long requestOffset, long bytes) {}

  /** An admitted run that has not started. Its request stays in the topic meanwhile. */
  record Waiting(String id, StoredRequest request, long bytes) {}

  /** {@code idBytes} gives what the job keeps for all ids, which comes out of the same budget. */
  RunQueue(MemoryBudget budget, long attempt, LongSupplier idBytes) {
    this.idBytes = idBytes;
    this.budget = budget;
    this.attempt = attempt;
  }

  boolean hasReservations() {
    return !reservations.isEmpty();
  }

  long freeBytes() {
    return room() - reservedBytes;
  }

  private long room() {
    return budget.allRuns() - idBytes.getAsLong();
  }

  /** Returns whether a run would have room if no other were open. */
  boolean canHold(long bytes) {
    return bytes <= Math.min(budget.oneRun(), room());
  }

  boolean hasRoomFor(Origin request, long bytes) {
    if (reservedBytes + bytes > room()) {
      return false;
    }
    Waiting first = waiting.isEmpty() ? null : waiting.first();
    if (first == null || first.request().origin().offset() >= request.offset()) {
      return true;
    }
    long passed =
        reservations.values().stream()
            .filter(run -> run.requestOffset() > first.request().origin().offset())
            .mapToLong(Reservation::bytes)
            .sum();
    return passed + bytes + first.bytes() <= room();
  }

  void reserve(long token, Origin request, long bytes) {
    put(token, new Reservation(Kind.ORDINARY, request.offset(), bytes));
  }

  /** Reserves memory for a standing run, whose size the arbiter reports as it changes. */
  void reserveStanding(long token, long bytes) {
    put(token, new Reservation(Kind.STANDING, 0, bytes));
  }

  /** Reserves the whole budget for a run of unknown size, until the arbiter has told the size. */
  void reserveUnknown(long token) {
    put(token, new Reservation(Kind.UNMEASURED, 0, budget.allRuns()));
  }

  private void put(long token, Reservation reservation) {
    remove(token);
    reservations.put(token, reservation);
    unwatched.add(token);
    hasUnwatchedStanding |= reservation.kind() == Kind.STANDING;
    reservedBytes += reservation.bytes();
  }

  private void remove(long token) {
    Reservation removed = reservations.remove(token);
    unwatched.remove(token);
    if (removed != null) {
      reservedBytes -= removed.bytes();
    }
  }

  /**
   * Asks the arbiter to report on the reserved runs, once memory is getting short or a run may
   * grow.
   */
  void watch(Consumer<ToArbiter> toArbiter) {
    if (hasUnwatchedStanding || !waiting.isEmpty() || reservedBytes > room() / IDLE_DIVISOR) {
      watchAll(toArbiter);
    }
  }

  void watchAll(Consumer<ToArbiter> toArbiter) {
    for (long token : unwatched) {
      Reservation run = reservations.get(token);
      toArbiter.accept(
          new ToArbiter.Watch(token, attempt, run != null && run.kind() == Kind.UNMEASURED));
    }
    unwatched.clear();
    hasUnwatchedStanding = false;
  }

  /** Takes the arbiter's report. That of an earlier attempt is void: its run is restored. */
  void accept(MemoryReport report) {
    Reservation run = reservations.get(report.token());
    if (report.attempt() != attempt || run == null) {
      return;
    } else if (report.bytes() == 0) {
      remove(report.token());
    } else {
      Kind kind = run.kind() == Kind.STANDING ? Kind.STANDING : Kind.ORDINARY;
      put(report.token(), new Reservation(kind, run.requestOffset(), report.bytes()));
    }
  }

  /** Queues a run. One that is queued already keeps its place. */
  void add(Waiting run) {
    dequeue(run.id());
    byId.put(run.id(), run);
    waiting.add(run);
  }

  Optional<Waiting> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  void dequeue(String id) {
    Optional.ofNullable(byId.remove(id)).ifPresent(waiting::remove);
  }

  void dequeueIf(Predicate<Origin> answered) {
    byId.values().removeIf(run -> answered.test(run.request().origin()));
    waiting.removeIf(run -> !byId.containsKey(run.id()));
  }

  /** Returns the first run that may start, or that a job with less memory now has to reject. */
  Optional<Waiting> next() {
    return waiting.stream()
        .filter(r -> !canHold(r.bytes()) || hasRoomFor(r.request().origin(), r.bytes()))
        .findFirst();
  }

  int waitingRuns() {
    return waiting.size();
  }

  void save(StateWriter out) {
    out.putInt(reservations.size());
    reservations.forEach(
        (token, run) ->
            out.putLong(token)
                .putString(run.kind().name())
                .putLong(run.requestOffset())
                .putLong(run.bytes()));
    out.putInt(waiting.size());
    for (Waiting run : waiting) {
      run.request().write(out.putString(run.id())).putLong(run.bytes());
    }
  }

  void load(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      long token = in.getLong();
      if (in.version() > 2) {
        put(token, new Reservation(Kind.valueOf(in.getString()), in.getLong(), in.getLong()));
      } else {
        loadVersion2(token, in.getLong(), in.getLong());
      }
    }
    for (int left = in.getInt(); left > 0; left--) {
      add(new Waiting(in.getString(), StoredRequest.read(in), in.getLong()));
    }
  }

  /** That version marks an unmeasured run by the size -1, and a standing one by the offset -2. */
  private void loadVersion2(long token, long offset, long bytes) {
    if (bytes == -1) {
      reserveUnknown(token);
    } else {
      put(token, new Reservation(offset == -2 ? Kind.STANDING : Kind.ORDINARY, offset, bytes));
    }
  }
}
