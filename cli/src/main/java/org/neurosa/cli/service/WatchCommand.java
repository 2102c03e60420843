package org.neurosa.cli.service;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.neurosa.InvalidInputException;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.records.Spikes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Follows a run. */
@Command(
    name = "watch",
    description = "Shows a run's progress, and then its result. Ctrl-C leaves the run going.",
    footer = "  neurosa watch torus")
public final class WatchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The run's id.")
  private String id;

  @Option(
      names = "--spikes",
      description = "Print the accepted spikes instead, from the start, as a JSON line a round.")
  private boolean spikes;

  @Mixin private ResultFlags resultFlags;
  @Mixin private KafkaFlags kafka;

  private long printed = -1;

  @Override
  public Integer call() {
    if (spikes && resultFlags.writesFile()) {
      throw new InvalidInputException("--spikes would ignore --output. Redirect it with > FILE.");
    }
    resultFlags.check();
    try (PipelineClient client = kafka.connect();
        RemoteRun run = RemoteRun.find(client, id)) {
      ResultWaiter waiter = new ResultWaiter(client, run, spec.commandLine()).unlessStranded();
      return spikes
          ? printSpikes(client, run)
          : waiter
              .followingRevisions(!client.latestRevisions(id::equals).isEmpty())
              .deliver(resultFlags, true);
    }
  }

  private int printSpikes(PipelineClient client, RemoteRun run) {
    PrintWriter out = spec.commandLine().getOut();
    // Every PE gets the same spikes, and a crash repeats some rounds.
    Consumer<Received<Spikes>> print =
        received -> {
          Spikes round = received.value();
          if (round.grant().pe() == 0 && round.grant().number() > printed) {
            printed = round.grant().number();
            out.println(round.toJson());
          }
        };
    try (var reader = client.spikes(id)) {
      while (run.answer().isEmpty() && !out.checkError()) {
        var rounds = reader.poll(Duration.ZERO);
        rounds.forEach(print);
        if (rounds.isEmpty()) {
          run.poll();
        }
      }
      if (!out.checkError()) {
        reader.scan(print);
      }
    }
    return 0;
  }
}
