package org.neurosa.jobs.loop;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Where the planner is in the requests topic. It notices when retention has removed records that
 * the job has not read: any of them may have been a change, so the standing runs before them must
 * end.
 */
public final class LogPosition {
  private final LongSupplier firstKept;
  private final Consumer<ToArbiter> toArbiter;

  /** The offset of the first record that has not been read, or a lower one. */
  private long next;

  private long lostBefore;

  /** {@code firstKept} gives the first offset that the topic still holds. */
  public LogPosition(LongSupplier firstKept, Consumer<ToArbiter> toArbiter) {
    this.firstKept = firstKept;
    this.toArbiter = toArbiter;
  }

  /**
   * Starts reading.
   *
   * @param offset where the source goes on, which counts unless a restored position is further
   * @param needed the lowest offset of what was read before, and has to be read again
   */
  public void resume(long offset, long needed) {
    next = Math.max(next, offset);
    check(Math.min(next, needed), Long.MAX_VALUE);
    if (lostBefore > 0) {
      // The checkpoint may hold a run that the arbiter had yet to hear of.
      toArbiter.accept(new ToArbiter.Lost(lostBefore));
    }
  }

  /** Takes the offset of each record, before the record is dealt with. */
  public void read(long offset) {
    long before = lostBefore;
    if (offset < next) {
      // The topic was made anew.
      lostBefore = 0;
    } else if (offset > next) {
      check(next, offset);
    }
    next = offset + 1;
    if (lostBefore != before) {
      toArbiter.accept(new ToArbiter.Lost(lostBefore));
    }
  }

  /** Offsets that were skipped while the topic held them are those of transactions' marks. */
  private void check(long from, long reached) {
    long first = Math.min(firstKept.getAsLong(), reached);
    if (first > from && first > lostBefore) {
      lostBefore = first;
      RunLogger.DEFAULT.lost(from, first);
    }
  }

  public long next() {
    return next;
  }

  /** Passes over offsets that hold no record, so that their removal will not count as a loss. */
  public void skip(long from, long to) {
    next = next == from ? to : next;
  }

  public List<byte[]> save() {
    return List.of(StateWriter.versioned().putLong(next).putLong(lostBefore).toBytes());
  }

  public void restore(Iterable<byte[]> saved) {
    for (byte[] bytes : saved) {
      var in = StateReader.versioned(bytes);
      next = in.getLong();
      lostBefore = in.getLong();
    }
  }
}
