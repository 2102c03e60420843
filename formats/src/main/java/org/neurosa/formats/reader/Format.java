package org.neurosa.formats.reader;

import java.util.List;

/** A way to write a problem down. A new one is listed in {@link Formats}. */
interface Format {
  /** Returns the names that the option {@code format} takes, the main one first. */
  List<String> names();

  /** Returns whether the content is meant to be in this format, even if it has faults. */
  boolean recognises(Input input);

  /** Reads any content, recognised or not, or says what is wrong with it. */
  Parsed read(Input input);
}
