package org.neurosa.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** Loads a file's bytes within the size limits, and turns them into clean text. */
public final class ProblemText {
  private static final int CHUNK = 1 << 16;

  private ProblemText() {}

  /** Loads a file or a named pipe. */
  public static byte[] load(Path file) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(Quote.plain(name) + ": this is a directory. Name a file.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return load(name, in, Files.size(file));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Loads a stream to its end, and leaves it open. */
  public static byte[] load(String name, InputStream in) {
    try {
      return load(name, in, 0);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Reads in chunks, since a larger read takes as much native memory again. */
  private static byte[] load(String name, InputStream in, long expected) throws IOException {
    FileLimits.checkBytes(name, expected, "the file");
    try {
      byte[] bytes = new byte[(int) expected];
      byte[] chunk = new byte[CHUNK];
      int size = 0;
      for (int read = in.read(chunk); read >= 0; read = in.read(chunk)) {
        if (size + read > bytes.length) {
          FileLimits.checkBytes(name, (long) size + read, "the input");
          bytes = Arrays.copyOf(bytes, (int) Math.min(FileLimits.BYTES, size * 3L / 2 + read));
        }
        System.arraycopy(chunk, 0, bytes, size, read);
        size += read;
      }
      return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    } catch (OutOfMemoryError e) {
      throw FileLimits.pastHeap(name, "the input");
    }
  }

  /**
   * Returns the text of a file, unpacked and decoded, for a request's {@code data}. Its UTF-8 bytes
   * read as the same problem, with the same line numbers.
   */
  public static String decode(String name, byte[] content) {
    try {
      var source = new Source(name, content);
      return source.text(0, source.bytes().length);
    } catch (OutOfMemoryError e) {
      throw FileLimits.pastHeap(name, "the text");
    }
  }

  /** Returns a problem of any kind as text that reads back the same, for a request's data. */
  public static String of(Problem problem) {
    return ProblemJson.write(problem);
  }

  private static InvalidInputException unreadable(String name, IOException error) {
    String cause;
    if (error instanceof NoSuchFileException) {
      cause = "no such file. Check the name and the directory.";
    } else if (error instanceof AccessDeniedException) {
      cause = "no permission to read the file. Check its owner and mode.";
    } else {
      cause = "the file cannot be read: " + Quote.cause(error.getMessage());
    }
    return new InvalidInputException(Quote.plain(name) + ": " + cause, error);
  }
}
