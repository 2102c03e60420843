package org.neurosa.formats.reader;

/** What a format has taken from a file. */
interface Parsed {
  /** Checks the whole, and builds its problem. */
  ReadFile finish(String format);
}
