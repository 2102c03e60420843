package org.neurosa.jobs.loop;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Shares one thread's time evenly among the PEs that have grants waiting: the PE that has had the
 * least time goes next. A PE's own grants keep their order, so no answer depends on the schedule.
 *
 * <p>A PE with long rounds may {@linkplain #lend lend} its turn to another thread. Meanwhile only
 * PEs with short rounds are served, as far as their head start goes.
 */
public final class FairScheduler {
  /**
   * How far behind the others a new or idle PE counts. Within this much work, a small run waits for
   * one grant of another run at most, however many runs are open.
   */
  static final long HEAD_START_NANOS = 200_000_000;

  private static final Comparator<Account> ORDER =
      Comparator.<Account>comparingLong(account -> account.nanos)
          .thenComparingLong(account -> account.arrival);

  private final Map<PeKey, Account> accounts = new HashMap<>();
  private final PriorityQueue<Account> readyShort = new PriorityQueue<>(ORDER);
  private final PriorityQueue<Account> readyLong = new PriorityQueue<>(ORDER);
  private @Nullable Account lent;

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
    final PriorityQueue<Account> line;

    Account(PriorityQueue<Account> line) {
      this.line = line;
    }
  }

  public void add(ToPe grant, boolean hasLongRounds) {
    Account account =
        accounts.computeIfAbsent(
            grant.key(), key -> new Account(hasLongRounds ? readyLong : readyShort));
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

  /** Returns whether some grant may be worked on now. */
  public boolean mayServe() {
    return next() != null;
  }

  private @Nullable Account next() {
    Account quick = readyShort.peek();
    Account slow = readyLong.peek();
    if (lent != null) {
      return quick != null && quick.nanos < virtualNanos ? quick : null;
    }
    return slow == null || (quick != null && ORDER.compare(quick, slow) < 0) ? quick : slow;
  }

  /** Works on a grant of the PE that has had the least time. It must {@link #mayServe}. */
  public void serve(Work work) throws IOException {
    Account account = Objects.requireNonNull(next()).line.remove();
    virtualNanos = Math.max(virtualNanos, account.nanos);
    ToPe grant = account.grants.remove();
    waiting--;
    account.nanos += work.nanos(grant);
    if (!account.grants.isEmpty()) {
      enqueue(account);
    }
  }

  /**
   * Puts the grant that is being worked on, here or by the thread that it was lent to, first in
   * line again. If an END waits behind it, that goes before it.
   */
  public void repeat(ToPe.Granted unfinished) {
    Account account = Objects.requireNonNull(accounts.get(unfinished.key()));
    Optional<ToPe> end =
        account.grants.stream()
            .filter(next -> next instanceof ToPe.Granted granted && granted.grant().end() != null)
            .findFirst();
    if (account.grants.isEmpty() && account.equals(lent)) {
      enqueue(account);
    }
    account.grants.addFirst(unfinished);
    waiting++;
    if (end.isPresent()) {
      account.grants.addFirst(end.get());
      waiting++;
    }
  }

  /** Notes, within the {@link Work} on a PE's grant, that another thread goes on with it. */
  public void lend(PeKey key) {
    lent = accounts.get(key);
  }

  /** Ends what {@link #lend} began. Call {@link #charge} too. */
  public void takeBack() {
    lent = null;
  }

  /** Adds the time of work that went on after {@link #serve} had returned. */
  public void charge(PeKey key, long nanos) {
    Account account = accounts.get(key);
    if (account != null) {
      boolean waits = account.line.remove(account);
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
      account.line.remove(account);
      waiting -= account.grants.size();
      account.grants.clear();
    }
  }

  private void enqueue(Account account) {
    account.arrival = arrivals++;
    account.line.add(account);
  }
}
