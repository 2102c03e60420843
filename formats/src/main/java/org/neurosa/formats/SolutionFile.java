package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** Writes and reads solutions. */
public final class SolutionFile {
  private SolutionFile() {}

  /** Refuses a path that {@link #write} could not write. Call it before solving. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw error(file, "this is a directory. Name a file.");
    }
    if (hasExtension(file, "xlsx?|ods")) {
      throw error(file, "workbooks are not written. End the name in .csv, .sol or .json.");
    }
    if (Files.exists(file) && !Files.isWritable(file)) {
      throw error(file, "no permission to write the file. Choose another.");
    }
    if (isDevice(file)) {
      return;
    }
    try {
      Path target = resolve(file);
      Path folder = target.getParent();
      if (folder == null || !Files.isDirectory(folder)) {
        throw error(file, "its directory does not exist. Create it first.");
      }
      Files.delete(Files.createFile(scratch(target)));
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /**
   * Writes {@code .csv} or {@code .sol} by the name, else JSON. The file is replaced atomically.
   */
  public static void write(Path file, Result result) {
    checkWritable(file);
    String text =
        hasExtension(file, "csv")
            ? csv(result)
            : hasExtension(file, "sol")
                ? SolutionText.sol(result)
                : ResultJson.write(result) + "\n";
    try {
      if (isDevice(file)) {
        Files.write(file, text.getBytes(UTF_8));
      } else {
        replace(resolve(file), ByteBuffer.wrap(text.getBytes(UTF_8)));
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Returns the text of the CSV file, to be sent as UTF-8. */
  public static String csv(Result result) {
    return SolutionText.csv(result);
  }

  /** Reads a result record, a solver's solution file, a table, or a plain list of values. */
  public static SavedSolution read(String name, byte[] content) {
    try {
      var source = new Source(name, content);
      source.requireContent();
      return source.isJson()
          ? SolutionJson.read(source)
          : SolverSolution.read(source)
              .orElseGet(
                  () ->
                      new SavedSolution(
                          SolutionTable.read(source),
                          Optional.empty(),
                          Optional.empty(),
                          Optional.empty(),
                          SavedSolution.Origin.EXACT));
    } catch (OutOfMemoryError e) {
      throw FileLimits.pastHeap(name, "the solution");
    }
  }

  private static void replace(Path target, ByteBuffer content) throws IOException {
    Path scratch = Files.createFile(scratch(target));
    try {
      var old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (old != null && Files.exists(target)) {
        Files.setPosixFilePermissions(scratch, old.readAttributes().permissions());
      }
      try (FileChannel out = FileChannel.open(scratch, StandardOpenOption.WRITE)) {
        while (content.hasRemaining()) {
          out.write(content);
        }
        out.force(true);
      }
      Files.move(scratch, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(scratch);
    }
  }

  /** A pipe or a terminal is written to, never replaced. */
  private static boolean isDevice(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file);
  }

  /** A link stays a link. */
  private static Path resolve(Path file) throws IOException {
    return Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
  }

  private static Path scratch(Path target) {
    return target.resolveSibling(
        ".neurosa-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
  }

  private static boolean hasExtension(Path file, String pattern) {
    return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + pattern + ")");
  }

  private static InvalidInputException unwritable(Path file, IOException cause) {
    return error(
        file,
        cause instanceof AccessDeniedException
            ? "no permission to write in its directory. Choose another."
            : "the file cannot be written: " + Quote.cause(cause.getMessage()));
  }

  private static InvalidInputException error(Path file, String cause) {
    return new InvalidInputException(Quote.plain(file.toString()) + ": " + cause);
  }
}
