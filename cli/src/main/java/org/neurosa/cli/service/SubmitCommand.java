package org.neurosa.cli.service;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.StopReason;
import org.neurosa.cli.batch.Batch;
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

  @Parameters(
      arity = "0..*",
      paramLabel = "FILE",
      description =
          "The problem; - is standard input. Several, or a folder, give a table. A standing run may start with --problem alone.")
  private List<Path> files = List.of();

  @Option(
      names = "--standing",
      description =
          "Keep the run open for 'neurosa change'. Its limits count from the latest change.")
  private boolean standing;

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

    String name = id != null ? id : freshId();
    if (Batch.isNeeded(files)) {
      return sendAll(name);
    }
    Request request = request(name);
    try (PipelineClient client = kafka.connect()) {
      requireJob(client);
      try (RemoteRun run =
          id == null ? RemoteRun.start(client, request) : RemoteRun.startOrJoin(client, request)) {
        // Printing a contested id would pass another request's run off as this one.
        while (!queue && run.answer().isEmpty() && run.isContested()) {
          run.poll();
        }
        if (standing && !queue) {
          awaitFirstAnswer(client, run);
        }
        if (!resultFlags.json()) {
          command.getOut().println(name);
        } else if (wait) {
          command.getErr().println("submitted as " + name);
        } else {
          command.getOut().println(JsonLine.of("id", name));
        }
        return wait
            ? new ResultWaiter(client, run, command)
                .followingRevisions(standing)
                .deliver(resultFlags, true)
            : 0;
      }
    }
  }

  private void requireJob(PipelineClient client) {
    if (!queue) {
      ResultWaiter.requireJob(client, "Nothing was sent; --queue sends it all the same.");
    }
  }

  private int sendAll(String prefix) {
    if (standing) {
      throw new InvalidInputException("--standing takes one problem. Submit each file by itself.");
    }
    runFlags.options();
    var batch = new Batch(files, resultFlags, spec.commandLine());
    try (PipelineClient client = kafka.connect()) {
      requireJob(client);
      return new RemoteBatch(
              client, spec.commandLine(), readFlags.options(), runFlags, prefix, id == null)
          .run(batch, wait, queue);
    }
  }

  private Request request(String name) {
    Path problem = files.isEmpty() ? null : files.get(0);
    if (problem == null) {
      resultFlags.check();
    } else {
      resultFlags.check(problem);
    }
    PrintWriter err = spec.commandLine().getErr();
    if (standing) {
      return Requests.standing(name, problem, readFlags.options(), runFlags, err);
    }
    if (problem == null) {
      throw new InvalidInputException(
          "the problem is missing. Name its FILE; only --standing can do without.");
    }
    return Requests.checked(name, problem, readFlags.options(), runFlags, err);
  }

  /** Then 'change' and 'result --current' work straight after this command. */
  private static void awaitFirstAnswer(PipelineClient client, RemoteRun run) {

    try (var revisions = client.revisions(run.id())) {
      while (run.answer().isEmpty() && revisions.poll(Duration.ZERO).isEmpty()) {
        run.poll();
      }
    }
    run.answer()
        .filter(result -> result.stopReason() == StopReason.FAILED)
        .ifPresent(
            result -> {
              throw new IllegalStateException("the run failed: " + result.message());
            });
  }

  private static String freshId() {
    return "run-" + HexFormat.of().toHexDigits(new SecureRandom().nextLong(), 12);
  }
}
