package org.neurosa.cli.service;

import java.util.concurrent.Callable;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.StandingClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Clears an ended standing run out of the tables. */
@Command(
    name = "forget",
    description = "Removes an ended standing run's rows and revision from the tables.",
    footer = "  neurosa forget trust")
public final class ForgetCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The run's id.")
  private String id;

  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() {
    try (PipelineClient client = kafka.connect()) {
      int rows = new StandingClient(client).forget(id);
      spec.commandLine().getErr().println(rows + " rows of " + id + " removed; its result stays");
      return 0;
    }
  }
}
