package org.neurosa.jobs.loop;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;

/**
 * Shares one thread's time evenly among the PEs that have grants waiting: the PE that has had the
 * least time goes next. A PE's own grants keep their order, so no answer depends on the schedule.
 */
public final class FairScheduler {
  /**
   * How far behind the others a new or idle PE counts. Within this much work, a small run waits for
   * one grant of another run at most, however many runs are open.
   */
  static final long HEAD_START_NANOS = 200_000_000;

  private final Map<PeKey, Account> accounts = new HashMap<>();
  private final PriorityQueue<Account> ready =
      new PriorityQueue<>(
          Comparator.<Account>comparingLong(account -> account.nanos)
              .thenComparingLong(account -> account.arrival));

  /** The time that the busy PEs have had. It never falls. */
  private long virtualNanos;

  private long arrivals;
  private int waiting;

  /** Works on a grant. */
  public interface Work {
    /** Returns the time that it took. */
    long nanos(ToPe grant) throws IOException;
  }

  /** One PE's waiting grants, and the time that it has had. */
  private static final class Account {
    final ArrayDeque<ToPe> grants = new ArrayDeque<>();
    long nanos = Long.MIN_VALUE;
    long arrival;
  }

  public void add(ToPe grant) {
    Account account = accounts.computeIfAbsent(grant.key(), key -> new Account());
    if (account.grants.isEmpty()) {
      account.nanos = Math.max(account.nanos, virtualNanos - HEAD_START_NANOS);
      enqueue(account);
    }
    account.grants.add(grant);
    waiting++;
  }

  /** Returns the number of grants that wait. */
  public int waiting() {
    return waiting;
  }

  /** Works on a grant of the PE that has had the least time. Some grant must be waiting. */
  public void serve(Work work) throws IOException {
    Account account = ready.remove();
    virtualNanos = Math.max(virtualNanos, account.nanos);
    ToPe grant = account.grants.remove();
    waiting--;
    account.nanos += work.nanos(grant);
    if (!account.grants.isEmpty()) {
      enqueue(account);
    }
  }

  /**
   * Puts the grant that is being worked on first in line again. If an END waits behind it, that
   * goes before it.
   */
  public void repeat(ToPe.Granted unfinished) {
    Account account = Objects.requireNonNull(accounts.get(unfinished.key()));
    Optional<ToPe> end =
        account.grants.stream()
            .filter(next -> next instanceof ToPe.Granted granted && granted.grant().end() != null)
            .findFirst();
    account.grants.addFirst(unfinished);
    waiting++;
    if (end.isPresent()) {
      account.grants.addFirst(end.get());
      waiting++;
    }
  }

  /** Adds the time of work that went on after {@link #serve} had returned. */
  public void charge(PeKey key, long nanos) {
    Account account = accounts.get(key);
    if (account != null) {
      boolean waits = ready.remove(account);
      account.nanos += nanos;
      if (waits) {
        enqueue(account);
      }
    }
  }

  /**
   * Forgets a PE that has ended, and its grants. The {@link Work} on its last grant may call it.
   */
  public void remove(PeKey key) {
    Account account = accounts.remove(key);
    if (account != null) {
      ready.remove(account);
      waiting -= account.grants.size();
      account.grants.clear();
    }
  }

  private void enqueue(Account account) {
    account.arrival = arrivals++;
    ready.add(account);
  }
}
