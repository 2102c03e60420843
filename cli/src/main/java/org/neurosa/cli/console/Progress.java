package org.neurosa.cli.console;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.Snapshot;

/** Shows a run going: one line that is redrawn on a terminal, and a few plain lines elsewhere. */
public final class Progress implements Consumer<Snapshot>, AutoCloseable {
  private static final String ERASE = "\r\033[K";
  private static final long REDRAW_MILLIS = 100;
  private static final long GAIN_MILLIS = 1000;
  private static final long HEARTBEAT_MILLIS = 5000;

  private final PrintWriter err;
  private final boolean terminal;
  private long shownAt = -1;
  private long shownRound = -1;
  private double shownObjective;
  private @Nullable Double shownBound;

  public Progress(PrintWriter err) {
    this(err, isTerminal());
  }

  Progress(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  /** Returns whether standard error is a terminal, which only the launcher can tell. */
  public static boolean isTerminal() {
    return Boolean.getBoolean("neurosa.terminal");
  }

  /** Says what the command is waiting for. */
  public void stage(String text) {
    show(text);
  }

  /** Prints a line that stays. */
  public void note(String text) {
    err.println(terminal ? ERASE + text : text);
  }

  @Override
  public void accept(Snapshot snapshot) {
    long now = snapshot.elapsedMillis();
    // Without a gain, lines thin out, so that a run of days leaves a short log.
    long pause =
        terminal
            ? REDRAW_MILLIS
            : snapshot.objective() != shownObjective
                    || !Objects.equals(snapshot.bound(), shownBound)
                ? GAIN_MILLIS
                : Math.max(HEARTBEAT_MILLIS, now / 10);
    // After a crash of the job, snapshots may step back.
    if (shownAt < 0 || (now - shownAt >= pause && snapshot.round() >= shownRound)) {
      shownAt = now;
      shownRound = snapshot.round();
      shownObjective = snapshot.objective();
      shownBound = snapshot.bound();
      show(describe(snapshot));
    }
  }

  /** Leaves the terminal's line empty for the result. */
  @Override
  public void close() {
    if (terminal) {
      err.print(ERASE);
      err.flush();
    }
  }

  private void show(String line) {
    // Wrapping is off while the line is drawn: a wrapped line could not be erased.
    err.print(terminal ? ERASE + "\033[?7l" + line + "\033[?7h" : line + System.lineSeparator());
    err.flush();
  }

  private static String best(Snapshot snapshot) {
    return Text.number(snapshot.objective()) + (snapshot.feasible() ? "" : ", infeasible");
  }

  private static String bound(Snapshot snapshot) {
    return (snapshot.bound() == null ? "" : "  bound " + Text.bound(snapshot.bound()))
        + (snapshot.gap() == null ? "" : "  gap " + Text.gap(snapshot.gap()));
  }

  private static String describe(Snapshot snapshot) {
    if (snapshot.round() == 0) {
      // A run's clock starts after round 0, so there is no rate yet.
      String time = Durations.format(snapshot.elapsedMillis());
      return "%8s  best %s (first answer)%s".formatted(time, best(snapshot), bound(snapshot));
    }
    return String.format(
        Locale.ROOT,
        "%8s  best %s (at %s)%s  %s  T %.3g",
        Durations.format(snapshot.elapsedMillis()),
        best(snapshot),
        Durations.format(snapshot.foundAtMillis()),
        bound(snapshot),
        Text.rate(snapshot.updates(), snapshot.elapsedMillis()),
        snapshot.temperature());
  }
}
