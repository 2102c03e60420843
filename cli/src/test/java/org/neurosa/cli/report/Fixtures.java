package org.neurosa.cli.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** What the tests of commands that write reports share. */
public final class Fixtures {
  /** The cycle of five vertices, whose best cut is 4. */
  public static final String PENTAGON = "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n1 5 1\n";

  private Fixtures() {}

  /** Reads a CSV file that a command wrote. */
  public static List<Map<String, String>> rows(Path file) throws IOException {
    try (var in = Files.newBufferedReader(file)) {
      return CSVFormat.DEFAULT.builder().setHeader().get().parse(in).stream()
          .map(CSVRecord::toMap)
          .toList();
    }
  }
}
