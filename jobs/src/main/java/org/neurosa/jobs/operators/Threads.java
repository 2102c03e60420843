package org.neurosa.jobs.operators;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** Makes the threads on which operators do their long work. */
final class Threads {
  private Threads() {}

  static ExecutorService prompt(String name) {
    return Executors.newSingleThreadExecutor(daemons(name, Thread.NORM_PRIORITY));
  }

  static ExecutorService many(String name) {
    return Executors.newCachedThreadPool(daemons(name, Thread.NORM_PRIORITY));
  }

  /** Where the JVM passes priorities on, the threads that answer a change go before this one. */
  static ExecutorService yielding(String name) {
    return Executors.newSingleThreadExecutor(daemons(name, Thread.MIN_PRIORITY));
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private static ThreadFactory daemons(String name, int priority) {
    return task -> {
      var thread = new Thread(task, name);
      thread.setPriority(priority);
      thread.setDaemon(true);
      return thread;
    };
  }
}
