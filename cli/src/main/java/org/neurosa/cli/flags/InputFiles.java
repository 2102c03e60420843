package org.neurosa.cli.flags;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.neurosa.formats.ProblemText;

/** The files that a command line names, where {@code -} is standard input. */
public final class InputFiles {
  private InputFiles() {}

  public static byte[] load(Path file) {
    return isStandardInput(file) ? ProblemText.load(name(file), System.in) : ProblemText.load(file);
  }

  /** Returns what messages call a file. */
  public static String name(Path file) {
    return isStandardInput(file) ? "stdin" : file.toString();
  }

  public static boolean isStandardInput(Path file) {
    return file.toString().equals("-");
  }

  public static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isRegularFile(one) && Files.isSameFile(one, other);
    } catch (IOException missing) {
      return false;
    }
  }
}
