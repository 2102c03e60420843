package org.neurosa.cli.service;

import java.util.concurrent.Callable;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.connectors.PipelineClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Fetches a result. */
@Command(
    name = "result",
    description = "Prints the result of a run.",
    footer = "  neurosa result torus --wait --output result.json")
public final class ResultCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The run's id.")
  private String id;

  @Option(names = "--wait", description = "Wait until the run has ended.")
  private boolean wait;

  @Mixin private ResultFlags resultFlags;
  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() {
    resultFlags.check();
    try (PipelineClient client = kafka.connect();
        RemoteRun run = RemoteRun.find(client, id)) {
      ResultWaiter waiter = new ResultWaiter(client, run, spec.commandLine()).unlessStranded();
      if (!wait && run.answer().isEmpty()) {
        throw new IllegalStateException(
            "'" + id + "' is still running. Pass --wait, or end it with 'neurosa cancel'.");
      }
      return waiter.deliver(resultFlags, false);
    }
  }
}
