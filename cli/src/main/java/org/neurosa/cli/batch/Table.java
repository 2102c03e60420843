package org.neurosa.cli.batch;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.Status;
import org.neurosa.cli.console.Durations;
import org.neurosa.cli.console.JsonLine;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.formats.ResultJson;
import org.neurosa.formats.text.Quote;

/** The rows of a batch, as they come: on standard output, and in a file if one is wanted. */
final class Table implements AutoCloseable {
  private static final String HEADER =
      "file,problem,variables,objective,feasible,hits,stopReason,sweeps,steps,elapsedMillis,seed,pes,id,error,assignment,values,status,bound,gap";

  private final PrintWriter out;
  private final boolean json;
  private final String layout;
  private final @Nullable CsvFile csv;
  private final @Nullable PrintWriter lines;

  /** The file gets CSV if its name says so, and else a line of JSON for each row. */
  Table(List<Path> files, PrintWriter out, boolean json, @Nullable Path file) {
    this.out = out;
    this.json = json;
    int width = files.stream().mapToInt(each -> name(each).length()).max().orElse(0);
    layout = "%-" + Math.max(4, width) + "s  %9s  %18s  %8s  %5s  %9s  %8s  %s";
    boolean wantsCsv = file != null && file.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
    if (file != null && file.toString().toLowerCase(Locale.ROOT).endsWith(".sol")) {
      throw new InvalidInputException(
          "a .sol file holds one solution. For a table, end --output in .csv or .json.");
    }
    csv = file != null && wantsCsv ? new CsvFile(file, HEADER) : null;
    try {
      lines =
          file != null && !wantsCsv ? new PrintWriter(Files.newBufferedWriter(file), true) : null;
    } catch (IOException e) {
      throw new UncheckedIOException(file + " could not be written", e);
    }
    if (!json) {
      out.println(
          layout.formatted(
              "file", "variables", "objective", "gap", "hits", "sweeps", "time", "outcome"));
    }
  }

  /** Returns whether a file is a table that an earlier batch wrote. */
  static boolean isOne(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(HEADER.length()), StandardCharsets.UTF_8);
      return start.startsWith("file,problem,variables,") || start.startsWith("{\"file\":");
    } catch (IOException e) {
      // An unreadable file counts as a problem, whose reading then reports the fault.
      return false;
    }
  }

  void add(Row row) {
    out.println(json ? line(row) : text(row));
    if (csv != null) {
      csv.row(cells(row));
      csv.flush();
    } else if (lines != null) {
      lines.println(line(row));
    }
    if (out.checkError() || (lines != null && lines.checkError())) {
      throw new IllegalStateException("the table could not be written.");
    }
  }

  private static String name(Path file) {
    return Quote.plain(file.toString());
  }

  private String text(Row row) {
    Result result = row.result();
    if (result == null) {
      return layout.formatted(
          name(row.file()),
          "",
          "",
          "",
          "",
          "",
          "",
          row.error().isEmpty() ? "submitted as " + row.id() : "error");
    }
    return layout.formatted(
        name(row.file()),
        result.variables(),
        Text.number(result.objective()),
        result.gap() == null ? "" : Text.gap(result.gap()),
        result.hits() == 0 ? "" : result.hits(),
        result.sweeps() + result.steps(),
        Durations.format(result.elapsedMillis()),
        Text.outcome(result) + (result.status() == Status.UNKNOWN ? ", NO FEASIBLE ANSWER" : ""));
  }

  private static String line(Row row) {
    Result result = row.result();
    String file = row.file().toString();
    if (result == null) {
      return Quote.plain(
          row.error().isEmpty()
              ? JsonLine.of("file", file, "id", row.id())
              : JsonLine.of("file", file, "error", row.error()));
    }
    String head = Quote.plain(JsonLine.of("file", file));
    return head.substring(0, head.length() - 1) + "," + ResultJson.write(result).substring(1);
  }

  private static Object[] cells(Row row) {
    Result result = row.result();
    var cells = new ArrayList<Object>(List.of(row.file().toString()));
    cells.addAll(
        result == null
            ? Collections.nCopies(11, "")
            : List.of(
                result.problem(),
                result.variables(),
                result.objective(),
                result.feasible(),
                result.hits(),
                result.stopReason(),
                result.sweeps(),
                result.steps(),
                result.elapsedMillis(),
                result.seed(),
                result.pes()));
    cells.addAll(List.of(row.id(), row.error()));
    cells.add(result == null ? "" : result.assignment());
    cells.add(
        result == null
            ? ""
            : result.values().stream().map(Text::number).collect(Collectors.joining(" ")));
    cells.add(result == null ? "" : result.status());
    cells.add(result == null || result.bound() == null ? "" : result.bound());
    cells.add(result == null || result.gap() == null ? "" : result.gap());
    return cells.toArray();
  }

  @Override
  public void close() {
    if (csv != null) {
      csv.close();
    } else if (lines != null) {
      lines.close();
    }
  }
}
