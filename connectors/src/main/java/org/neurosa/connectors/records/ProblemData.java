package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.neurosa.engine.reading.ReadOptions;

/** The text of a problem file, and how to read it. */
public record ProblemData(String text, ReadOptions reading) {
  /** Leaves every choice to the content. */
  public static ProblemData of(String text) {
    return new ProblemData(text, ReadOptions.DEFAULTS);
  }

  /** Returns the text as a reader takes it. */
  public byte[] bytes() {
    return text.getBytes(UTF_8);
  }
}
