package org.neurosa.cli.flags;

import java.nio.file.Path;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.neurosa.ProblemKind;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.Reading;
import picocli.CommandLine.Option;

/** The options that say how to read a problem file, as a mixin. */
public final class ReadFlags {
  @Option(
      names = "--problem",
      paramLabel = "KIND",
      description =
          "maxcut, mis, clique, qubo, ising, model, sat, qap, colouring or kcut."
              + " Default: what the format implies; maxcut for a"
              + " graph.")
  private @Nullable ProblemKind problem;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      completionCandidates = Formats.class,
      description = "${COMPLETION-CANDIDATES}. Default: recognised from the content.")
  private @Nullable String format;

  @Option(
      names = "--maximize",
      description = "Look for the highest value of a qubo, ising or model.")
  private boolean maximize;

  @Option(names = "--groups", paramLabel = "K", description = "The most groups of a kcut.")
  private @Nullable Integer groups;

  @Option(names = "--index-base", paramLabel = "0|1", description = "The first variable's number.")
  private @Nullable Integer indexBase;

  @Option(
      names = "--weight-column",
      paramLabel = "COLUMN",
      description = "The weights' column or attribute: a name, a number from 1, or none.")
  private @Nullable String weightColumn;

  public ReadOptions options() {
    return new ReadOptions(problem, format, maximize, indexBase, weightColumn, groups);
  }

  /** Reads a problem file; {@code -} is standard input. */
  public Reading read(Path file) {
    return ProblemReader.read(InputFiles.name(file), InputFiles.load(file), options());
  }

  static final class Formats implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ProblemReader.formats().iterator();
    }
  }
}
