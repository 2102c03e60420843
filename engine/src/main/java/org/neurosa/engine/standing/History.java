package org.neurosa.engine.standing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.neurosa.Change;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.TooLargeException;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a run's changes add up to: its problem, its revision and the changeIds that it remembers.
 * The log alone decides it.
 */
public final class History {
  private static final int BYTES_PER_ID = 80;

  /** What a PE needs for each variable and term of its region, and besides. */
  private static final int PE_BYTES_PER_VISIT = 100;

  private static final int PE_BYTES = 256 << 10;

  /**
   * A checkpoint stores the problem anew once the changes since the last copy are this part of it.
   */
  private static final int JOURNAL_DIVISOR = 8;

  /** Hashes of the latest changeIds, the oldest first. */
  private final Set<Long> ids = new LinkedHashSet<>();

  private final List<byte[]> journal = new ArrayList<>();
  private final int pes;
  private StandingProblem problem;
  private byte[] base;
  private long journalBytes;
  private long revision;

  /** A history as a checkpoint holds it. Its arrays never change, so checkpoints share them. */
  public record Saved(long revision, long[] ids, byte[] base, List<byte[]> journal) {
    public StateWriter write(StateWriter out) {
      out.putLong(revision).putLongs(ids).putBytes(base).putInt(journal.size());
      journal.forEach(out::putBytes);
      return out;
    }

    public static Saved read(StateReader in) {
      var saved = new Saved(in.getLong(), in.getLongs(), in.getBytes(), new ArrayList<>());
      for (int left = in.getInt(); left > 0; left--) {
        saved.journal.add(in.getBytes());
      }
      return saved;
    }
  }

  /** Starts at revision 0, or throws {@link InvalidInputException} if the problem cannot stand. */
  public History(Problem first, Options options, int pes) {
    this.pes = pes;
    problem = StandingProblems.of(first, Pins.of(first, options.fixedValues()));
    base = new byte[0];
  }

  public History(Saved saved, int pes) {
    this.pes = pes;
    revision = saved.revision();
    Arrays.stream(saved.ids()).forEach(ids::add);
    base = saved.base();
    problem = StandingProblems.fromBytes(base);
    for (byte[] bytes : saved.journal()) {
      Changes.apply(problem, StoredChange.read(StateReader.versioned(bytes)));
      journal.add(bytes);
      journalBytes += bytes.length;
    }
  }

  public long revision() {
    return revision;
  }

  public StandingProblem problem() {
    return problem;
  }

  /** Returns about how much heap the run needs, at the arbiter and its PEs. */
  public long bytes() {
    return bytes(problem.size());
  }

  private long bytes(Size size) {
    long searched = Math.min(Region.visits(problem.kind(), size), Dispatcher.mostVisits(revision));
    return size.bytes()
        + (long) BYTES_PER_ID * ids.size()
        + pes * (PE_BYTES + PE_BYTES_PER_VISIT * searched);
  }

  /**
   * Applies a change, or returns false if it is a retry of one that was applied.
   *
   * @param mostBytes what the run may grow to
   * @throws InvalidInputException if the change is bad or too large; nothing is applied then
   */
  boolean apply(Change change, long mostBytes) {
    long id = change.changeId().isEmpty() ? 0 : hash(change.changeId().getBytes(UTF_8));
    if (id != 0 && ids.contains(id)) {
      return false;
    }
    Size after = Changes.check(problem, change);
    if (bytes(after) > Math.max(mostBytes, bytes())) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "the change would take the run to about %,d kB, past its memory budget of %,d kB. Remove something first, or raise the heap.",
              bytes(after) >> 10,
              Math.max(0, mostBytes) >> 10));
    }
    Changes.apply(problem, change);
    revision++;
    if (id != 0) {
      remember(id);
    }
    if (base.length > 0) {
      record(StoredChange.write(change, StateWriter.versioned()).toBytes());
    }
    return true;
  }

  /**
   * Remembers a rejected change, and returns false if it was a retry. A corrected change may still
   * take its changeId.
   *
   * @param content stands for the whole change, with its changeId
   */
  public boolean rememberRejected(byte[] content) {
    return remember(~hash(content));
  }

  /** Returns whether {@link #rememberRejected} has had this content. */
  public boolean wasRejected(byte[] content) {
    return ids.contains(~hash(content));
  }

  private boolean remember(long id) {
    boolean isNew = ids.add(id);
    if (ids.size() > Change.REMEMBERED_IDS) {
      ids.remove(ids.iterator().next());
    }
    return isNew;
  }

  private static long hash(byte[] bytes) {
    return UUID.nameUUIDFromBytes(bytes).getMostSignificantBits();
  }

  private void record(byte[] change) {
    journal.add(change);
    journalBytes += change.length;
    if (journalBytes > base.length / JOURNAL_DIVISOR) {
      dropBase();
    }
  }

  private void dropBase() {
    base = new byte[0];
    journal.clear();
    journalBytes = 0;
  }

  /** Replaces the problem by a copy with no room to spare. */
  void compact() {
    dropBase();
    problem = StandingProblems.fromBytes(StandingProblems.toBytes(problem));
  }

  public Saved save() {
    if (base.length == 0) {
      base = StandingProblems.toBytes(problem);
    }
    return new Saved(
        revision, ids.stream().mapToLong(Long::longValue).toArray(), base, List.copyOf(journal));
  }
}
