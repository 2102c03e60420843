package org.neurosa.cli.service;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.Snapshot;
import org.neurosa.Status;
import org.neurosa.cli.console.Progress;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine;

/** Waits for a run of the service. It keeps waiting through an outage, and never ends a run. */
final class ResultWaiter {
  /** How long a job may stay silent before the user hears of it. */
  static final Duration PATIENCE = Duration.ofSeconds(6);

  private final PipelineClient client;
  private final RemoteRun run;
  private final CommandLine command;
  private @Nullable Snapshot latest;
  private long heardAt = System.nanoTime();
  private boolean away;
  private boolean standing;

  ResultWaiter(PipelineClient client, RemoteRun run, CommandLine command) {
    this.client = client;
    this.run = run;
    this.command = command;
  }

  /** Fails unless a job is reading the topics; {@code consequence} ends the message. */
  static void requireJob(PipelineClient client, String consequence) {
    if (!client.isJobRunning(PATIENCE)) {
      throw new PipelineException(
          "Kafka answers, but the pipeline is not running. Start it with 'neurosa up' or 'flink"
              + " run'. "
              + consequence);
    }
  }

  /** Fails if the run's answer is still due and no job could give it. */
  ResultWaiter unlessStranded() {
    if (run.answer().isEmpty()) {
      requireJob(client, "The run goes on when it is back.");
    }
    return this;
  }

  /** Shows revisions as progress, if the run is a standing one, which sends no snapshots. */
  ResultWaiter followingRevisions(boolean stands) {
    standing = stands;
    return this;
  }

  static String describe(RunRevision answer) {
    return "revision %s: %s %s%s, %s variables, %s moved%s"
        .formatted(
            answer.revision(),
            Text.objectiveName(answer.problem()),
            Text.number(answer.objective()),
            standingOf(answer),
            answer.variables(),
            answer.moved(),
            answer.resting() ? ", resting" : "");
  }

  private static String standingOf(RunRevision answer) {
    if (!answer.conflict().isEmpty()) {
      return " (infeasible; in conflict: " + Text.conflict(answer.conflict()) + ")";
    } else if (!answer.feasible()) {
      return " (infeasible; breaks " + Text.broken(answer.violations()) + ")";
    } else if (answer.status() != Status.FEASIBLE) {
      return " (" + answer.status().name().toLowerCase(Locale.ROOT) + ")";
    }
    return answer.gap() == null ? "" : " (gap " + Text.gap(answer.gap()) + ")";
  }

  /** Delivers the result once it has come, and returns the exit status. */
  int deliver(ResultFlags resultFlags, boolean showProgress) {
    PrintWriter err = command.getErr();
    try (var interrupts = new Interrupts()) {
      await(interrupts::received, showProgress);
      if (run.answer().isPresent()) {
        return resultFlags.deliver(run.answer().get(), command);
      }
      String best = latest == null ? "" : ", at " + Text.number(latest.objective()) + " so far";
      err.println(
          Quote.plain("the run goes on" + best + "; 'neurosa cancel " + run.id() + "' ends it"));
      return interrupts.statusOr(0);
    }
  }

  /** Returns when the run has its result, or when the user has had enough. */
  void await(BooleanSupplier givenUp, boolean showProgress) {
    try (var progress = new Progress(command.getErr());
        var revisions = standing ? client.revisions(run.id()) : null) {
      while (run.answer().isEmpty() && !givenUp.getAsBoolean()) {
        if (revisions != null) {
          showLatest(revisions, progress);
        }
        Snapshot news = run.poll().orElse(null);
        if (news != null) {
          latest = news;
          heardAt = System.nanoTime();
          away = false;
          if (showProgress) {
            progress.accept(news);
          }
        }
        noteSilence(progress);
      }
    }
  }

  private static void showLatest(TopicReader<RunRevision> revisions, Progress progress) {
    List<Received<RunRevision>> last = List.of();
    for (var next = revisions.poll(Duration.ZERO);
        !next.isEmpty();
        next = revisions.poll(Duration.ZERO)) {
      last = next;
    }
    if (!last.isEmpty()) {
      progress.stage(describe(last.get(last.size() - 1).value()));
    }
  }

  private void noteSilence(Progress progress) {
    if (!away && System.nanoTime() - heardAt > PATIENCE.toNanos()) {
      try {
        away = !client.isJobRunning(Duration.ofSeconds(2));
      } catch (PipelineException brokerIsGone) {
        away = true;
      }
      heardAt = System.nanoTime();
      if (away) {
        progress.stage("the pipeline is not answering; waiting for it to come back");
      }
    }
  }
}
