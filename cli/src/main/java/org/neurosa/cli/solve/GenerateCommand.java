package org.neurosa.cli.solve;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.formats.Generator;
import org.neurosa.formats.Generator.Weights;
import org.neurosa.formats.SolutionFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a seeded MAX-CUT problem. */
@Command(
    name = "generate",
    description = "Writes a seeded random, complete, torus or planted graph in Gset format.",
    footer = "  neurosa generate torus --size 100x100 --seed 7 --output torus.txt")
public final class GenerateCommand implements Callable<Integer> {
  private enum Kind {
    RANDOM,
    COMPLETE,
    TORUS,
    PLANTED
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "KIND",
      description = "random, complete, torus, or planted, whose maximum cut is known.")
  private Kind kind;

  @Option(names = "--nodes", paramLabel = "N", description = "Default: 1000. Not for a torus.")
  private int nodes = 1000;

  @Option(
      names = "--degree",
      paramLabel = "D",
      description = "The mean degree of a random or planted graph. Default: 6.")
  private @Nullable Double degree;

  @Option(names = "--size", paramLabel = "ROWSxCOLUMNS", description = "A torus. Default: 32x32.")
  private String size = "32x32";

  @Option(
      names = "--weights",
      paramLabel = "unit|signed",
      description = "All 1, or -1 and +1. Default: unit for random, else signed. Not for planted.")
  private @Nullable Weights weights;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
  private long seed = 1;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Default: standard output.")
  private @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    Generator generator = generator();
    if (output == null) {
      generator.writeTo(new FileOutputStream(FileDescriptor.out));
    } else {
      SolutionFile.checkWritable(output);
      try (OutputStream file = Files.newOutputStream(output)) {
        generator.writeTo(file);
      }
    }
    generator
        .optimum()
        .ifPresent(cut -> spec.commandLine().getErr().println("the maximum cut is " + cut));
    return 0;
  }

  private Generator generator() {
    Weights chosen =
        weights != null ? weights : kind == Kind.RANDOM ? Weights.UNIT : Weights.SIGNED;
    double meanDegree = degree != null ? degree : Math.min(6, nodes - 1);
    refuse("--size", kind != Kind.TORUS);
    refuse("--nodes", kind == Kind.TORUS);
    refuse("--degree", kind == Kind.TORUS || kind == Kind.COMPLETE);
    refuse("--weights", kind == Kind.PLANTED);
    return switch (kind) {
      case RANDOM -> Generator.random(nodes, meanDegree, chosen, seed);
      case COMPLETE -> Generator.complete(nodes, chosen, seed);
      case PLANTED -> Generator.planted(nodes, meanDegree, seed);
      case TORUS -> torus(chosen);
    };
  }

  private Generator torus(Weights chosen) {
    Matcher sides = Pattern.compile("(\\d{1,9})(?:[xX×](\\d{1,9}))?").matcher(size);
    if (!sides.matches()) {
      throw new InvalidInputException("'" + size + "' is not a size. Write it as 100x200.");
    }
    int rows = Integer.parseInt(sides.group(1));
    int columns = sides.group(2) == null ? rows : Integer.parseInt(sides.group(2));
    return Generator.torus(rows, columns, chosen, seed);
  }

  private void refuse(String option, boolean ignored) {
    if (ignored && spec.commandLine().getParseResult().hasMatchedOption(option)) {
      throw new InvalidInputException(
          "a %s graph would ignore %s. See 'neurosa generate --help' for its options."
              .formatted(kind.name().toLowerCase(Locale.ROOT), option));
    }
  }
}
