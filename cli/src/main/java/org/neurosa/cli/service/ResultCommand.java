package org.neurosa.cli.service;

import java.util.concurrent.Callable;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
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

  @Option(names = "--current", description = "Print the present answer of a standing run.")
  private boolean current;

  @Mixin private ResultFlags resultFlags;
  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() {
    resultFlags.check();
    if (current) {
      return deliverCurrent();
    }
    try (PipelineClient client = kafka.connect();
        RemoteRun run = RemoteRun.find(client, id)) {
      ResultWaiter waiter = new ResultWaiter(client, run, spec.commandLine()).unlessStranded();
      if (!wait && run.answer().isEmpty()) {
        throw new IllegalStateException(
            "'"
                + id
                + "' is still running. Pass --wait, or --current if it is a standing run, or end it with 'neurosa cancel'.");
      }
      return waiter.deliver(resultFlags, false);
    }
  }

  private int deliverCurrent() {
    if (wait) {
      throw new InvalidInputException("--current does not wait. Drop --wait.");
    }
    try (PipelineClient client = kafka.connect()) {
      Result answer =
          client
              .current(id)
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "no standing run has answered under the id '"
                              + id
                              + "'. 'neurosa runs' lists the runs."));
      return resultFlags.deliver(answer, spec.commandLine());
    }
  }
}
