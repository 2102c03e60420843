package org.neurosa.cli.service;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.cli.console.JsonLine;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.cli.flags.Requests;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.cli.flags.RunFlags;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.records.Request;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends a request. */
@Command(
    name = "submit",
    description = "Sends a problem to a running pipeline, and prints the run's id.",
    footer = "  neurosa submit examples/torus.txt --id torus --time-limit 1m")
public final class SubmitCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The problem; - is standard input.")
  private Path file;

  @Option(
      names = "--id",
      paramLabel = "ID",
      description = "Names the run for good; sending it again is harmless. Default: a fresh id.")
  private @Nullable String id;

  @Option(names = "--wait", description = "Follow the run, and print its result.")
  private boolean wait;

  @Option(names = "--queue", description = "Send it even if the job is not running at the moment.")
  private boolean queue;

  @Mixin private ReadFlags readFlags;
  @Mixin private RunFlags runFlags;
  @Mixin private ResultFlags resultFlags;
  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() {
    CommandLine command = spec.commandLine();
    if (resultFlags.writesFile() && !wait) {
      throw new InvalidInputException("there is no result for --output unless you pass --wait.");
    }
    resultFlags.check(file);
    String name = id != null ? id : freshId();
    Request request =
        Requests.checked(name, file, readFlags.options(), runFlags.options(), command.getErr());
    try (PipelineClient client = kafka.connect()) {
      if (!queue) {
        ResultWaiter.requireJob(client, "Nothing was sent; --queue sends it all the same.");
      }
      try (RemoteRun run =
          id == null ? RemoteRun.start(client, request) : RemoteRun.startOrJoin(client, request)) {
        // Printing a contested id would pass another request's run off as this one.
        while (!queue && run.answer().isEmpty() && run.isContested()) {
          run.poll();
        }
        if (!resultFlags.json()) {
          command.getOut().println(name);
        } else if (wait) {
          command.getErr().println("submitted as " + name);
        } else {
          command.getOut().println(JsonLine.of("id", name));
        }
        return wait ? new ResultWaiter(client, run, command).deliver(resultFlags, true) : 0;
      }
    }
  }

  private static String freshId() {
    return "run-" + HexFormat.of().toHexDigits(new SecureRandom().nextLong(), 12);
  }
}
