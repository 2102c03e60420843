package org.neurosa.cli.flags;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.neurosa.formats.ProblemText;

/** The files that a command line names, where {@code -} is standard input. */
public final class InputFiles {
  private InputFiles() {}

  public static byte[] load(Path file) {
    return isStandardInput(file) ? ProblemText.load(name(file), System.in) : ProblemText.load(file);
  }

  /** Opens a file to read it as it comes. */
  public static InputStream open(Path file) {
    try {
      if (!isStandardInput(file) && !Files.isDirectory(file)) {
        return Files.newInputStream(file);
      }
    } catch (IOException namedByLoad) {
      return new ByteArrayInputStream(load(file));
    }
    return isStandardInput(file) ? System.in : new ByteArrayInputStream(load(file));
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
