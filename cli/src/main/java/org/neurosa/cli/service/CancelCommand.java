package org.neurosa.cli.service;

import java.util.concurrent.Callable;
import org.neurosa.connectors.PipelineClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Ends a run. */
@Command(
    name = "cancel",
    description = "Ends a run. Its result is the best solution so far.",
    footer = "  neurosa cancel torus")
public final class CancelCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The run's id.")
  private String id;

  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() {
    try (PipelineClient client = kafka.connect();
        RemoteRun run = RemoteRun.find(client, id)) {
      String outcome = "had ended already";
      if (run.answer().isEmpty()) {
        client.cancel(id);
        ResultWaiter.requireJob(client, "The cancel was sent, and takes effect when it is back.");
        // Then 'result' works straight after this command.
        new ResultWaiter(client, run, spec.commandLine()).await(() -> false, false);
        outcome = "has ended";
      }
      spec.commandLine()
          .getErr()
          .println(id + " " + outcome + "; 'neurosa result " + id + "' prints its result");
      return 0;
    }
  }
}
