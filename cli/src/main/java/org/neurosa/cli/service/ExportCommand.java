package org.neurosa.cli.service;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.StandingClient;
import org.neurosa.engine.standing.Export;
import org.neurosa.formats.ExportFile;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Fetches the present problem of a standing run. */
@Command(
    name = "export",
    description = "Prints the present problem of a standing run, in a form that solve reads.",
    footer = "  neurosa export placement --output now.lp")
public final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The run's id.")
  private String id;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Default: standard output.")
  private @Nullable Path output;

  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() throws IOException {
    Export export;
    try (PipelineClient client = kafka.connect()) {
      ResultWaiter.requireJob(client, "Only the job has the problem.");
      export = new StandingClient(client).export(id);
    }
    ExportFile file = ExportFile.of(export);
    if (output == null) {
      spec.commandLine().getOut().print(file.text());
      spec.commandLine().getOut().flush();
    } else {
      Files.writeString(output, file.text());
    }
    PrintWriter err = spec.commandLine().getErr();
    export.problem().warnings().forEach(warning -> err.println(Quote.plain("warning: " + warning)));
    err.println("revision " + file.revision() + ", as " + file.ending().toUpperCase(Locale.ROOT));
    return 0;
  }
}
