package org.neurosa.cli.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Progress;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine;

/** Works through several files, goes on past those that fail, and writes a row for each. */
public final class Batch {
  private final List<Path> files = new ArrayList<>();
  private final ResultFlags flags;
  private final CommandLine command;

  /** Opens the folders among some paths, and checks the output file before any time is spent. */
  public Batch(List<Path> paths, ResultFlags flags, CommandLine command) {
    this.flags = flags;
    this.command = command;
    for (Path path : paths) {
      files.addAll(Files.isDirectory(path) ? problemsIn(path) : List.of(path));
    }
    files.forEach(flags::check);
  }

  /** Returns whether the paths call for a table, and not for one result. */
  public static boolean isNeeded(List<Path> paths) {
    return paths.size() > 1 || paths.stream().anyMatch(Files::isDirectory);
  }

  private static List<Path> problemsIn(Path folder) {
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> problems =
          all.filter(file -> !Files.isDirectory(file))
              .filter(
                  file ->
                      !file.getFileName()
                          .toString()
                          .matches(
                              "(?is)[.~].*|readme.*|.*\\.md|best-known\\.csv|thumbs\\.db|desktop\\.ini"))
              .filter(file -> !Table.isOne(file))
              .sorted(Comparator.comparing(Batch::sortKey).thenComparing(Comparator.naturalOrder()))
              .toList();
      if (problems.isEmpty()) {
        throw new InvalidInputException(
            folder + " holds no problem file. Folders inside it are not searched; name those.");
      }
      return problems;
    } catch (IOException | UncheckedIOException e) {
      throw new InvalidInputException(folder + " cannot be listed. Check its permissions.", e);
    }
  }

  /** Pads numbers, so that G2 comes before G10. */
  private static String sortKey(Path file) {
    return Pattern.compile("\\d{1,18}")
        .matcher(file.toString())
        .replaceAll(digits -> "0".repeat(18 - digits.group().length()) + digits.group());
  }

  /**
   * Does the work for each file, so many at once, and returns the exit status. After a signal, no
   * further file starts.
   */
  public int run(int atOnce, Interrupts interrupts, Function<Path, Row> work) {
    var rows = new ArrayList<Row>();
    ExecutorService threads = Executors.newFixedThreadPool(atOnce);
    try (var table = new Table(files, command.getOut(), flags.json(), flags.output());
        var progress = new Progress(command.getErr())) {
      var pending = new ArrayDeque<CompletableFuture<Optional<Row>>>();
      files.forEach(
          file ->
              pending.add(
                  CompletableFuture.supplyAsync(() -> attempt(file, interrupts, work), threads)));
      for (int i = 0; i < files.size(); i++) {
        if (!interrupts.received()) {
          progress.stage(
              "%d of %d: %s".formatted(i + 1, files.size(), Quote.plain(files.get(i).toString())));
        }
        Optional<Row> next = pending.remove().join();
        progress.close();
        next.ifPresent(
            row -> {
              remark(row);
              table.add(row);
              // The answers of many large problems would fill the heap.
              rows.add(new Row(row.file(), row.id(), null, row.error(), row.status()));
            });
      }
    } finally {
      threads.shutdownNow();
    }
    return interrupts.statusOr(conclude(rows));
  }

  private static Optional<Row> attempt(Path file, Interrupts interrupts, Function<Path, Row> work) {
    try {
      return interrupts.received() ? Optional.empty() : Optional.of(work.apply(file));
    } catch (RuntimeException | OutOfMemoryError failure) {
      return Optional.of(Row.failed(file, failure));
    }
  }

  private void remark(Row row) {
    String name = Quote.plain(row.file().toString());
    Result result = row.result();
    if (result != null) {
      result
          .warnings()
          .forEach(
              warning ->
                  command
                      .getErr()
                      .println(
                          "warning: "
                              + (warning.startsWith(name) ? "" : name + ": ")
                              + Quote.plain(warning)));
    } else if (!row.error().isEmpty()) {
      command
          .getErr()
          .println(
              "error: "
                  + (row.error().startsWith(name) ? "" : name + ": ")
                  + Quote.plain(row.error()));
    }
  }

  /**
   * Returns the lowest status but 0: a failure comes before bad input, and that before an
   * infeasible answer.
   */
  private int conclude(List<Row> rows) {
    long failed = rows.stream().filter(row -> !row.error().isEmpty()).count();
    long infeasible = rows.stream().filter(row -> row.status() == Failures.INFEASIBLE).count();
    long unbounded = rows.stream().filter(row -> row.status() == Failures.UNBOUNDED).count();
    command
        .getErr()
        .println(
            "%d of %d files done".formatted(rows.size() - failed, files.size())
                + (infeasible > 0 ? ", " + infeasible + " of them infeasible" : "")
                + (unbounded > 0 ? ", " + unbounded + " unbounded" : "")
                + (failed > 0 ? "; " + failed + " failed" : ""));
    return rows.stream().mapToInt(Row::status).filter(status -> status != 0).min().orElse(0);
  }
}
