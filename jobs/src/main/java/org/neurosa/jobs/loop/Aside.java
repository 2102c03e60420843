package org.neurosa.jobs.loop;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Keeps a run's long steps off the arbiter's thread, which all runs share. A step touches only its
 * own run, and returns what is left for the arbiter's thread to do, such as handing records on.
 */
public final class Aside {
  private final Executor threads;
  private final long largeSize;
  private final Queue<Runnable> returned = new ConcurrentLinkedQueue<>();

  /** A run's messages, which wait while another thread has the run. */
  static class Inbox {
    final Queue<ToArbiter> waiting = new ArrayDeque<>();
    boolean away;
  }

  /**
   * Serves one table of runs.
   *
   * @param threads must have the arbiter's thread call that table's {@code decide} after each task
   * @param largeSize in variables and terms, from which a step counts as long
   */
  public Aside(Executor threads, long largeSize) {
    this.threads = threads;
    this.largeSize = largeSize;
  }

  boolean isLarge(long size) {
    return size >= largeSize;
  }

  /** Starts a step. What it throws is thrown on the arbiter's thread, and so restarts the job. */
  void start(Inbox inbox, Supplier<Runnable> step) {
    inbox.away = true;
    threads.execute(
        () -> {
          Runnable rest = attempt(step);
          returned.add(
              () -> {
                inbox.away = false;
                rest.run();
              });
        });
  }

  private static Runnable attempt(Supplier<Runnable> step) {
    try {
      return step.get();
    } catch (RuntimeException | Error fault) {
      return () -> {
        throw fault;
      };
    }
  }

  /** Finishes the steps that have returned. */
  void collect() {
    for (Runnable rest = returned.poll(); rest != null; rest = returned.poll()) {
      rest.run();
    }
  }
}
