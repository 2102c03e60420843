package org.neurosa;

import java.util.Locale;
import org.neurosa.engine.terms.Terms;

/** The largest problem that is accepted, and checks to run before anything is allocated. */
@Internal
public final class SizeLimits {
  public static final int VARIABLES = 20_000_000;
  public static final int TERMS = Terms.LIMIT;
  public static final int ROWS = 5_000_000;

  /** The factors in all rows of a model, and in the products of its objective. */
  public static final int NONZEROS = 50_000_000;

  /** The side of a {@code qap}'s matrices. */
  public static final int FACILITIES = 2000;

  public static final int PES = 1024;
  public static final int TOP = 1000;
  public static final int READS = 10_000_000;

  /** Sums of this many weights of this size, and their squares, stay finite. */
  public static final double WEIGHT = 1e100;

  private SizeLimits() {}

  /** Refuses a problem of this size if it is past a limit or cannot be held in the heap. */
  public static void check(long variables, long terms) {
    checkCount(variables, VARIABLES, "variables");
    checkCount(terms, TERMS, "terms");
    checkHeap(40 * variables + 48 * terms, "a problem of this size");
  }

  /** Refuses this many terms if they are past the limit or cannot be held in the heap. */
  public static void checkTerms(long terms) {
    check(0, terms);
  }

  /** Refuses a model of this size if it is past a limit or cannot be held in the heap. */
  public static void checkModel(long rows, long nonzeros) {
    checkCount(rows, ROWS, "rows");
    checkCount(nonzeros, NONZEROS, "nonzeros");
    checkHeap(200 * rows + 48 * nonzeros, "a model of this size");
  }

  /** Refuses a {@code qap} of this size if it is past the limit. */
  public static void checkFacilities(long facilities) {
    checkCount(facilities, FACILITIES, "facilities");
  }

  /** Refuses {@code what} if it needs more {@code bytes} than the heap can ever give. */
  public static void checkHeap(long bytes, String what) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT, "%s needs about %,d MB, past %s", what, bytes >> 20, heapLimit(bytes)));
    }
  }

  /** Ends a message: names the heap's limit, and advises twice that or twice {@code needed}. */
  public static String heapLimit(long needed) {
    long heap = Runtime.getRuntime().maxMemory();
    return String.format(
        Locale.ROOT,
        "the heap limit of %,d MB. Raise it, for instance with JAVA_OPTS=-Xmx%dg.",
        heap >> 20,
        (Math.max(heap, needed) >> 29) + 1);
  }

  private static void checkCount(long count, int limit, String what) {
    if (count > limit) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "%,d %s are past the limit of %,d %s. Split the problem.",
              count,
              what,
              limit,
              what));
    }
  }
}
