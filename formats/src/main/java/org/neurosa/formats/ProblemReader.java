package org.neurosa.formats;

import java.util.List;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.reader.Formats;
import org.neurosa.formats.reader.ReadFile;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Source;

/** Reads problems. The result depends on the content and the options alone. */
public final class ProblemReader {
  private ProblemReader() {}

  /** Returns the names that {@link ReadOptions#format()} takes. */
  public static List<String> formats() {
    return Formats.names();
  }

  /** Reads a file's content. The name only appears in messages, as {@code NAME:LINE}. */
  public static Reading read(String name, byte[] content, ReadOptions options) {
    return read(name, content, options, Budget.UNLIMITED);
  }

  /** Reads a file's content, and refuses a problem past the budget before it is allocated. */
  public static Reading read(String name, byte[] content, ReadOptions options, Budget budget) {
    try {
      ReadFile read =
          Formats.read(new Source(name, content), options, budget.variables(), budget.terms());
      return new Reading(read.problem(), read.format(), read.summary());
    } catch (OutOfMemoryError e) {
      // The checks ahead of each allocation cannot know what else the heap holds.
      throw FileLimits.pastHeap(name, "the problem");
    }
  }
}
