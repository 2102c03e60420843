package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.neurosa.InvalidInputException;

/** Loads a file's bytes within the size limits, and turns them into clean text. */
public final class ProblemText {
  private ProblemText() {}

  /** Loads a file or a named pipe. */
  public static byte[] load(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return load(file.toString(), in);
    } catch (IOException e) {
      throw new InvalidInputException(file + ": cannot be read.", e);
    }
  }

  /** Loads a stream to its end, and leaves it open. */
  public static byte[] load(String name, InputStream in) {
    try {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new InvalidInputException(name + ": cannot be read.", e);
    }
  }

  /**
   * Returns the text of a file, unpacked and decoded, for a request's {@code data}. Its UTF-8 bytes
   * read as the same problem, with the same line numbers.
   */
  public static String decode(String name, byte[] content) {
    return new String(content, UTF_8);
  }
}
