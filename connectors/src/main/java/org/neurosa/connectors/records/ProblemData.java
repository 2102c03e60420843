package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import org.neurosa.ProblemKind;

/**
 * The text of a problem file, and how to read it. The fields after the text are those of the
 * formats module's {@code ReadOptions}, which this module does not depend on.
 */
public record ProblemData(
    String text,
    @Nullable ProblemKind problem,
    @Nullable String format,
    boolean maximize,
    @Nullable Integer indexBase,
    @Nullable String weightColumn) {

  /** The shape of {@code ReadOptions::new}. */
  public interface ReadOptionsFactory<T> {
    T create(
        @Nullable ProblemKind problem,
        @Nullable String format,
        boolean maximize,
        @Nullable Integer indexBase,
        @Nullable String weightColumn);
  }

  /** Leaves every choice to the content. */
  public static ProblemData of(String text) {
    return new ProblemData(text, null, null, false, null, null);
  }

  /** Returns the text as a reader takes it. */
  public byte[] bytes() {
    return text.getBytes(UTF_8);
  }

  /** Returns how to read the text: call it as {@code readOptions(ReadOptions::new)}. */
  public <T> T readOptions(ReadOptionsFactory<T> factory) {
    return factory.create(problem, format, maximize, indexBase, weightColumn);
  }
}
