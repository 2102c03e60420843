package org.neurosa.cli.service;

import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.neurosa.cli.console.Durations;
import org.neurosa.cli.console.JsonLine;
import org.neurosa.cli.console.Text;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Lists runs. */
@Command(
    name = "runs",
    description = "Lists a pipeline's runs and rejected requests, oldest first.",
    footer = "  neurosa runs --bootstrap-server localhost:9092")
public final class RunsCommand implements Runnable {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss");

  @Spec private CommandSpec spec;

  @Option(names = "--json", description = "Print a line of JSON for each.")
  private boolean json;

  @Mixin private KafkaFlags kafka;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    try (PipelineClient client = kafka.connect()) {
      List<RunList.Row> rows = RunList.read(client);
      if (json) {
        rows.forEach(row -> out.println(toJson(row)));
      } else if (rows.isEmpty()) {
        err.println("no runs yet; 'neurosa submit FILE' starts one");
      } else {
        printTable(rows, out);
      }
      if (!client.isJobRunning(ResultWaiter.PATIENCE)) {
        err.println("warning: the pipeline is not running, so no run makes progress");
      }
    }
  }

  private static String toJson(RunList.Row row) {
    return JsonLine.of(
        "id", row.id(),
        "state", row.state().toString(),
        "submitted", Instant.ofEpochMilli(row.submitted()).toString(),
        "objective", row.objective(),
        "elapsedMillis", row.elapsedMillis(),
        "detail", row.detail());
  }

  private static void printTable(List<RunList.Row> rows, PrintWriter out) {
    int width = Math.min(40, rows.stream().mapToInt(row -> row.id().length()).reduce(2, Math::max));
    String layout = "%-" + width + "s  %-8s  %-19s  %12s  %11s  %s";
    out.println(layout.formatted("ID", "STATE", "SUBMITTED", "OBJECTIVE", "TIME", "DETAIL"));
    for (RunList.Row row : rows) {
      Double objective = row.objective();
      String line =
          layout.formatted(
              row.id(),
              row.state(),
              TIME.format(Instant.ofEpochMilli(row.submitted()).atZone(ZoneId.systemDefault())),
              objective == null ? "-" : Text.number(objective),
              objective == null ? "-" : Durations.format(row.elapsedMillis()),
              row.detail());
      out.println(Quote.plain(line.stripTrailing()));
    }
  }
}
