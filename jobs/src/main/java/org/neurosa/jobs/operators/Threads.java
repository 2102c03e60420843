package org.neurosa.jobs.operators;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Makes the threads on which operators do their long work, one piece at a time. */
final class Threads {
  private Threads() {}

  static ExecutorService prompt(String name) {
    return single(name, Thread.NORM_PRIORITY);
  }

  /** Where the JVM passes priorities on, the threads that answer a change go before this one. */
  static ExecutorService yielding(String name) {
    return single(name, Thread.MIN_PRIORITY);
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private static ExecutorService single(String name, int priority) {
    return Executors.newSingleThreadExecutor(
        task -> {
          var thread = new Thread(task, name);
          thread.setPriority(priority);
          thread.setDaemon(true);
          return thread;
        });
  }
}
