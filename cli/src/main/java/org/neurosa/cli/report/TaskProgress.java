package org.neurosa.cli.report;

import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.neurosa.cli.console.Progress;

/** A progress bar: redrawn on a terminal, and a line now and then elsewhere. */
public final class TaskProgress implements AutoCloseable {
  private static final int WIDTH = 78;

  private final Progress line;
  private final ProgressBar bar;
  private String shown = "";

  public TaskProgress(PrintWriter err, String task, long runs) {
    line = new Progress(err);
    bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(runs)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(Progress.isTerminal() ? 200 : 5000)
            .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
            .build();
  }

  private void show(String text) {
    if (!text.equals(shown)) {
      shown = text;
      line.stage(text);
    }
  }

  /** Counts a finished run. Any thread may. */
  public void step() {
    bar.step();
  }

  @Override
  public void close() {
    bar.close();
    line.close();
  }
}
