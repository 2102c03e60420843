package org.neurosa.cli.report;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.neurosa.cli.Main;

/** A command that has run in this process. */
public record Invocation(int status, String out, String err) {
  /** The cycle of five vertices, whose best cut is 4. */
  public static final String PENTAGON = "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n1 5 1\n";

  public static Invocation of(Object... words) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] args = Stream.of(words).map(Object::toString).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** Reads a CSV file that a command wrote. */
  public static List<Map<String, String>> rows(Path file) throws IOException {
    try (var in = Files.newBufferedReader(file)) {
      return CSVFormat.DEFAULT.builder().setHeader().get().parse(in).stream()
          .map(CSVRecord::toMap)
          .toList();
    }
  }
}
