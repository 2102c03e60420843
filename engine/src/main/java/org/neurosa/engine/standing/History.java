package org.neurosa.engine.standing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.neurosa.Change;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.TooLargeException;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a run's changes add up to: its problem, its revision and the changeIds that it remembers.
 * The log alone decides it.
 */
public final class History {
  private static final int BYTES_PER_ID = 112;

  /** What a PE needs for each variable and term of its region, and besides. */
  private static final int PE_BYTES_PER_VISIT = 100;

  private static final int PE_BYTES = 256 << 10;

  /**
   * A checkpoint stores the problem anew once the changes since the last copy are this part of it.
   */
  private static final int JOURNAL_DIVISOR = 8;

  /** Stands for the content of a change that version 2 remembered. */
  private static final long UNKNOWN_CONTENT = 0;

  /** Hashes of the latest changeIds, the oldest first, each with the hash of its change. */
  private final Map<Long, Long> ids = new LinkedHashMap<>();

  /** Hashes of the latest rejected changes that had a changeId, the oldest first. */
  private final Set<Long> rejected = new LinkedHashSet<>();

  private final List<byte[]> journal = new ArrayList<>();
  private final int pes;
  private StandingProblem problem;
  private byte[] base;
  private long journalBytes;
  private long revision;

  /** A history as a checkpoint holds it. Its arrays never change, so checkpoints share them. */
  public record Saved(
      long revision,
      long[] ids,
      long[] contents,
      long[] rejected,
      byte[] base,
      List<byte[]> journal) {
    public StateWriter write(StateWriter out) {
      out.putLong(revision)
          .putLongs(ids)
          .putLongs(contents)
          .putLongs(rejected)
          .putBytes(base)
          .putInt(journal.size());
      journal.forEach(out::putBytes);
      return out;
    }

    public static Saved read(StateReader in) {
      long revision = in.getLong();
      long[] ids = in.getLongs();
      long[] contents = in.version() > 2 ? in.getLongs() : new long[ids.length];
      // Version 2 kept the rejected changes among the ids, with their bits inverted.
      long[] rejected =
          in.version() > 2 ? in.getLongs() : Arrays.stream(ids).map(id -> ~id).toArray();
      var saved = new Saved(revision, ids, contents, rejected, in.getBytes(), new ArrayList<>());
      for (int left = in.getInt(); left > 0; left--) {
        saved.journal.add(in.getBytes());
      }
      return saved;
    }

    /** Returns a problem that has the run's kind and sense. */
    public Problem shape() {
      return StoredProblem.read(StateReader.versioned(base));
    }

    public Saved withBase(byte[] other) {
      return new Saved(revision, ids, contents, rejected, other, journal);
    }

    /** Returns the bytes that an {@link Export} is read from. */
    public byte[] toExport() {
      var problem = new Saved(revision, new long[0], new long[0], new long[0], base, journal);
      return problem.write(StateWriter.versioned()).toBytes();
    }
  }

  /** Starts at revision 0, or throws {@link InvalidInputException} if the problem cannot stand. */
  public History(Problem first, Options options, int pes) {
    this.pes = pes;
    problem = FirstProblem.of(first, options.fixedValues());
    base = new byte[0];
  }

  /** Refuses a problem or pins from which no standing run can start. */
  public static void check(Problem first, Options options) {
    FirstProblem.of(first, options.fixedValues());
  }

  public History(Saved saved, int pes) {
    this.pes = pes;
    revision = saved.revision();
    for (int i = 0; i < saved.ids().length; i++) {
      ids.put(saved.ids()[i], saved.contents()[i]);
    }
    Arrays.stream(saved.rejected()).forEach(rejected::add);
    base = saved.base();
    problem = StoredStandingProblem.fromBytes(base);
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

  /** Returns the work of visiting the whole problem. */
  public long visits() {
    return Neighbourhood.visits(problem, problem.size());
  }

  private long bytes(Size size) {
    long searched = Math.min(Neighbourhood.visits(problem, size), Dispatcher.mostVisits(revision));
    return size.bytes()
        + (long) BYTES_PER_ID * (ids.size() + rejected.size())
        + pes * (PE_BYTES + PE_BYTES_PER_VISIT * searched);
  }

  /**
   * Applies a change, or returns false if it is a retry of one that was applied.
   *
   * @param mostBytes what the run may grow to
   * @throws InvalidInputException if the change is bad or too large; nothing is applied then
   */
  boolean apply(Change change, long mostBytes) {
    return apply(change, mostBytes, true);
  }

  /** Applies a change that an earlier attempt or release has applied, unless it is a retry. */
  boolean replay(Change change) {
    return apply(change, Long.MAX_VALUE, false);
  }

  private boolean apply(Change change, long mostBytes, boolean isNew) {
    byte[] stored = StoredChange.write(change, StateWriter.versioned()).toBytes();
    boolean named = !change.changeId().isEmpty();
    long id = named ? hash(change.changeId().getBytes(UTF_8)) : 0;
    long content = named ? hash(Arrays.copyOfRange(stored, Integer.BYTES, stored.length)) : 0;
    Long known = named ? ids.get(id) : null;
    if (known != null && (known == content || known == UNKNOWN_CONTENT || !isNew)) {
      return false;
    } else if (known != null) {
      throw new InvalidInputException(
          "the changeId '"
              + change.changeId()
              + "' belongs to a different change, which was applied. Choose a new one.");
    } else if (isNew) {
      new ChangeCheck(problem).checkIntent(change);
    }
    Size after = new ChangeCheck(problem).sizeAfter(change);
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
    if (named) {
      ids.put(id, content);
      forgetOldest(ids.keySet());
    }
    if (base.length > 0) {
      record(stored);
    }
    return true;
  }

  /**
   * Remembers a rejected change. A corrected one may still take its changeId.
   *
   * @param content stands for the whole change, with its changeId
   */
  public void rememberRejected(byte[] content) {
    rejected.add(hash(content));
    forgetOldest(rejected);
  }

  /** Returns whether {@link #rememberRejected} has had this content. */
  public boolean wasRejected(byte[] content) {
    return rejected.contains(hash(content));
  }

  private static void forgetOldest(Set<Long> hashes) {
    if (hashes.size() > Change.REMEMBERED_IDS) {
      hashes.remove(hashes.iterator().next());
    }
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
  synchronized void compact() {
    dropBase();
    pack();
    problem = StoredStandingProblem.fromBytes(base);
  }

  /** Does the part of {@link #save} that takes time in proportion to the problem, if any is due. */
  public synchronized void pack() {
    if (base.length == 0) {
      base = StoredStandingProblem.toBytes(problem);
    }
  }

  /** Another thread may call it while the arbiter decides, but not while a change is applied. */
  public synchronized Saved save() {
    pack();
    return new Saved(
        revision,
        longs(ids.keySet()),
        longs(ids.values()),
        longs(rejected),
        base,
        List.copyOf(journal));
  }

  private static long[] longs(Collection<Long> numbers) {
    return numbers.stream().mapToLong(Long::longValue).toArray();
  }
}
