package org.neurosa.cli.service;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.InvalidInputException;
import org.neurosa.ProblemKind;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.flags.InputFiles;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.Verdicts;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends changes to a standing run. */
@Command(
    name = "change",
    description =
        "Sends changes to a standing run: JSON lines as they come, or an edge list as one change.",
    footer =
        "  echo '{\"set\": [{\"a\": \"x\", \"b\": \"y\", \"weight\": 2}]}' | neurosa change trust")
public final class ChangeCommand implements Callable<Integer> {
  /** Comes back on a rejection, and tells which sender's line that is about. */
  private static final String LINE_HEADER = "line";

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "ID", description = "The run's id.")
  private String id;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "Default: standard input.")
  private Path file = Path.of("-");

  @Option(
      names = "--weight-column",
      paramLabel = "COLUMN",
      description = "Of an edge list: a name, a number from 1, or none.")
  private @Nullable String weightColumn;

  @Option(
      names = "--queue",
      description = "Send them even if the job is not running at the moment.")
  private boolean queue;

  @Mixin private KafkaFlags kafka;

  private final String sender = UUID.randomUUID().toString().substring(0, 8) + ":";
  private final AtomicLong rejected = new AtomicLong();
  private final AtomicReference<@Nullable Throwable> unsent = new AtomicReference<>();
  private CompletableFuture<Long> last = CompletableFuture.completedFuture(-1L);
  private long changes;

  /** The lines of the latest changes with a changeId, by offset. */
  private final ConcurrentSkipListMap<Long, Long> named = new ConcurrentSkipListMap<>();

  @Override
  public Integer call() throws IOException {
    try (InputStream in = InputFiles.open(file);
        PipelineClient client = kafka.connect()) {
      if (!queue) {
        ResultWaiter.requireJob(client, "Nothing was sent; --queue sends them all the same.");
      }
      try (var verdicts = new Verdicts(client, id, this::report)) {
        // Rejections are told as they come, while this thread waits for the next line.
        var reading = new AtomicBoolean(true);
        var watcher =
            CompletableFuture.runAsync(
                () -> {
                  while (reading.get()) {
                    verdicts.poll();
                  }
                },
                task -> new Thread(task, "neurosa-verdicts").start());
        try {
          new ChangeInput(
                  id, InputFiles.name(file), () -> edgeListOptions(client), sendingThrough(client))
              .read(in);
        } finally {
          reading.set(false);
          watcher.join();
          last.exceptionally(told -> -1L).join();
        }
        requireSent();
        boolean answered = queue || verdicts.await(last.join(), ResultWaiter.PATIENCE);
        named.forEach(
            (offset, line) -> {
              if (verdicts.wasRejectedBefore(offset)) {
                report(Long.toString(line), "this change was rejected when it was first sent.");
              }
            });
        summarise(answered, verdicts);
      }
    }
    return rejected.get() > 0 ? Failures.BAD_INPUT : 0;
  }

  private ChangeInput.Listener sendingThrough(PipelineClient client) {
    return new ChangeInput.Listener() {
      @Override
      public void accept(long line, ChangeRequest change) {
        requireSent();
        changes++;
        last =
            client.stream(change, Map.of(LINE_HEADER, sender + line))
                .whenComplete(
                    (offset, failure) -> {
                      unsent.compareAndSet(null, failure);
                      if (failure == null && !change.change().changeId().isEmpty()) {
                        named.put(offset, line);
                        named.headMap(offset - Change.REMEMBERED_IDS).clear();
                      }
                    });
      }

      @Override
      public void refuse(long line, String fault) {
        changes++;
        report(Long.toString(line), fault);
      }

      @Override
      public void warn(String warning) {
        spec.commandLine().getErr().println(Quote.plain("warning: " + warning));
      }
    };
  }

  private void requireSent() {
    Throwable failure = unsent.get();
    if (failure != null) {
      throw new PipelineException("not every change was sent: " + Failures.cause(failure));
    }
  }

  /** The readers merge repeated edges, and keep or drop loops, as the kind of problem asks. */
  private ReadOptions edgeListOptions(PipelineClient client) {
    RunRevision run = client.latestRevisions(id::equals).get(id);
    if (run == null) {
      throw new InvalidInputException(
          "no standing run has answered under the id '" + id + "'. 'neurosa runs' lists the runs.");
    }
    ProblemKind kind =
        run.problem().isSet()
            ? run.problem()
            : run.problem().isGraph() ? ProblemKind.MAXCUT : ProblemKind.QUBO;
    return new ReadOptions(kind, null, false, null, weightColumn, null);
  }

  private void report(Received<Rejection> rejection) {
    String line = rejection.headers().getOrDefault(LINE_HEADER, "");
    if (line.startsWith(sender)) {
      report(line.substring(sender.length()), rejection.value().message());
    }
  }

  private void report(String line, String fault) {
    rejected.incrementAndGet();
    spec.commandLine()
        .getErr()
        .println(Quote.plain("error: " + InputFiles.name(file) + ":" + line + ": " + fault));
  }

  private void summarise(boolean answered, Verdicts verdicts) {
    PrintWriter err = spec.commandLine().getErr();
    err.println(
        changes
            + (changes == 1 ? " change" : " changes")
            + (rejected.get() > 0 ? ", " + rejected.get() + " of them rejected" : ""));
    verdicts
        .latest()
        .map(Received::value)
        .map(ResultWaiter::describe)
        .ifPresent(spec.commandLine().getOut()::println);
    if (!answered) {
      err.println("warning: the last change has no answer. The job is behind, or has stopped.");
    }
  }
}
