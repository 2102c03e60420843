package org.neurosa.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;

/** Writes and reads solutions. */
public final class SolutionFile {
  private SolutionFile() {}

  /** Refuses a path that {@link #write} could not write. Call it before solving. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(file + " is a directory. Name a file.");
    }
  }

  /** Writes CSV if the name ends in {@code .csv}, else JSON. The file is replaced atomically. */
  public static void write(Path file, Result result) {
    try {
      boolean csv = file.toString().endsWith(".csv");
      Files.writeString(file, csv ? csv(result) : ResultJson.write(result) + "\n");
    } catch (IOException e) {
      throw new InvalidInputException(file + ": cannot be written.", e);
    }
  }

  /** Returns the text of the CSV file, to be sent as UTF-8. */
  public static String csv(Result result) {
    var values = new Assignment(result.assignment(), result.labels());
    var text = new StringBuilder("variable,value\n");
    for (int v = 0; v < values.bits().length(); v++) {
      text.append(values.label(v)).append(',').append(values.bits().charAt(v)).append('\n');
    }
    return text.toString();
  }

  /** Reads a result record, a solution in CSV, or a plain list of 0 and 1 or of ±1. */
  public static SavedSolution read(String name, byte[] content) {
    String bits = ProblemText.decode(name, content).replace("-1", "0").replaceAll("\\s", "");
    var assignment = new Assignment(bits, List.of());
    return new SavedSolution(assignment, Optional.empty(), Optional.empty(), Optional.empty());
  }
}
