package org.neurosa.jobs.loop;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The memory that started runs have reserved, and the runs that wait for some.
 *
 * <p>Runs start in the order of their requests. A later one may pass the first that waits only if
 * it leaves room for that, so the first waits for none but the runs before it.
 */
final class RunQueue {
  /** The size of a run that 0.1.0 started, until the arbiter has told it. */
  private static final long UNKNOWN = -1;

  /**
   * Stands for the request's offset of a standing run, which passes no run that waits and is passed
   * by none.
   */
  private static final long STANDING = -2;

  /** Below this part of the budget, nobody needs to know which runs have ended. */
  private static final int IDLE_DIVISOR = 4;

  private final MemoryBudget budget;
  private final long attempt;
  private final Map<Long, Reservation> reservations = new LinkedHashMap<>();
  private final Map<String, Waiting> waiting = new LinkedHashMap<>();

  /** The reservations that the arbiter has yet to be asked about in this attempt. */
  private final Set<Long> unwatched = new HashSet<>();

  private long reservedBytes;
  private boolean hasUnwatchedStanding;

  private record Reservation(long requestOffset, long bytes) {}

  /** An admitted run that has not started. Its request stays in the topic meanwhile. */
  record Waiting(String id, StoredRequest request, long bytes) {}

  RunQueue(MemoryBudget budget, long attempt) {
    this.budget = budget;
    this.attempt = attempt;
  }

  long freeBytes() {
    return budget.allRuns() - reservedBytes;
  }

  boolean hasRoomFor(Origin request, long bytes) {
    if (reservedBytes + bytes > budget.allRuns()) {
      return false;
    }
    Waiting first = waiting.values().stream().findFirst().orElse(null);
    if (first == null || first.request().origin().offset() >= request.offset()) {
      return true;
    }
    long passed =
        reservations.values().stream()
            .filter(run -> run.requestOffset() > first.request().origin().offset())
            .mapToLong(this::charge)
            .sum();
    return passed + bytes + first.bytes() <= budget.allRuns();
  }

  void reserve(long token, Origin request, long bytes) {
    put(token, new Reservation(request.offset(), bytes));
  }

  /** Reserves memory for a standing run, whose size the arbiter reports as it changes. */
  void reserveStanding(long token, long bytes) {
    put(token, new Reservation(STANDING, bytes));
  }

  /** Reserves the whole budget for a run of unknown size, until the arbiter has told the size. */
  void reserveUnknown(long token) {
    put(token, new Reservation(-1, UNKNOWN));
  }

  private void put(long token, Reservation reservation) {
    remove(token);
    reservations.put(token, reservation);
    unwatched.add(token);
    hasUnwatchedStanding |= reservation.requestOffset() == STANDING;
    reservedBytes += charge(reservation);
  }

  private void remove(long token) {
    Reservation removed = reservations.remove(token);
    unwatched.remove(token);
    if (removed != null) {
      reservedBytes -= charge(removed);
    }
  }

  private long charge(Reservation reservation) {
    return reservation.bytes() == UNKNOWN ? budget.allRuns() : reservation.bytes();
  }

  /**
   * Asks the arbiter to report on the reserved runs, once memory is getting short or a run may
   * grow.
   */
  void watch(Consumer<ToArbiter> toArbiter) {
    if (hasUnwatchedStanding
        || !waiting.isEmpty()
        || reservedBytes > budget.allRuns() / IDLE_DIVISOR) {
      for (long token : unwatched) {
        Reservation run = reservations.get(token);
        toArbiter.accept(
            new ToArbiter.Watch(token, attempt, run != null && run.bytes() == UNKNOWN));
      }
      unwatched.clear();
      hasUnwatchedStanding = false;
    }
  }

  /** Takes the arbiter's report. That of an earlier attempt is void: its run is restored. */
  void accept(MemoryReport report) {
    Reservation run = reservations.get(report.token());
    if (report.attempt() != attempt || run == null) {
      return;
    } else if (report.bytes() == 0) {
      remove(report.token());
    } else {
      put(report.token(), new Reservation(run.requestOffset(), report.bytes()));
    }
  }

  /** Queues a run. One that is queued already keeps its place. */
  void add(Waiting run) {
    waiting.put(run.id(), run);
  }

  Optional<Waiting> find(String id) {
    return Optional.ofNullable(waiting.get(id));
  }

  void dequeue(String id) {
    waiting.remove(id);
  }

  void dequeueIf(Predicate<Origin> answered) {
    waiting.values().removeIf(run -> answered.test(run.request().origin()));
  }

  /** Returns the first run that may start, or that a job with less memory now has to reject. */
  Optional<Waiting> next() {
    return waiting.values().stream()
        .filter(r -> r.bytes() > budget.oneRun() || hasRoomFor(r.request().origin(), r.bytes()))
        .findFirst();
  }

  int waitingRuns() {
    return waiting.size();
  }

  void save(StateWriter out) {
    out.putInt(reservations.size());
    reservations.forEach(
        (token, run) -> out.putLong(token).putLong(run.requestOffset()).putLong(run.bytes()));
    out.putInt(waiting.size());
    for (Waiting run : waiting.values()) {
      run.request().write(out.putString(run.id())).putLong(run.bytes());
    }
  }

  void load(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      put(in.getLong(), new Reservation(in.getLong(), in.getLong()));
    }
    for (int left = in.getInt(); left > 0; left--) {
      add(new Waiting(in.getString(), StoredRequest.read(in), in.getLong()));
    }
  }
}
