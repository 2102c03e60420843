package org.neurosa.cli.solve;

import java.util.Random;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.run.LocalLoop;

/**
 * Solves a small graph on an idle core while the command line and the file are read, so that the
 * JVM has loaded and compiled much of the engine when the real run starts.
 */
public final class WarmUp {
  private static final int VERTICES = 128;
  private static final int EDGES = 12 * VERTICES;
  private static final int SWEEPS = 1000;

  private static volatile boolean stopped;

  private WarmUp() {}

  /** Starts it, if there is a second core. It ends by itself, or once the problem is read. */
  public static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      var thread = new Thread(WarmUp::solve, "neurosa-warm-up");
      thread.setDaemon(true);
      // If the file fills the heap, the command says so itself.
      thread.setUncaughtExceptionHandler((dying, failure) -> {});
      thread.start();
    }
  }

  static void stop() {
    stopped = true;
  }

  private static void solve() {
    var random = new Random(0);
    var graph = Problem.builder(ProblemKind.MAXCUT).variables(VERTICES);
    for (int edge = 0; edge < EDGES; edge++) {
      graph.term(random.nextInt(VERTICES), random.nextInt(VERTICES), 1);
    }
    var plans =
        LocalLoop.plan(
            "warm-up", graph.build(), Options.defaults().withSeed(0).withPes(1).withSweeps(SWEEPS));
    new LocalLoop(plans, (snapshot, gained) -> {}).run(() -> stopped);
  }
}
