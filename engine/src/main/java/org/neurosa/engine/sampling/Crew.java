package org.neurosa.engine.sampling;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The threads of one call, each with chains of its own, and the clock that may end their work. */
final class Crew implements AutoCloseable {
  private final long started;
  private final double limit;
  private final BooleanSupplier cancelled;
  private final Thread caller = Thread.currentThread();
  private final List<Chains> ofThreads = new ArrayList<>();
  private final ExecutorService helpers = Executors.newCachedThreadPool(Crew::daemon);
  private volatile boolean failed;

  /**
   * @param started when the time limit began, as {@link System#nanoTime} had it
   */
  Crew(
      int threads,
      Supplier<Chains> chains,
      long started,
      @Nullable Duration timeLimit,
      BooleanSupplier cancelled) {
    this.started = started;
    this.cancelled = cancelled;
    limit =
        timeLimit == null
            ? Double.POSITIVE_INFINITY
            : (double) timeLimit.getSeconds() + timeLimit.getNano() / 1e9;
    IntStream.range(0, threads).forEach(thread -> ofThreads.add(chains.get()));
  }

  /** Returns how many blocks of up to 64 hold this many lanes. */
  static int blocks(int lanes) {
    return (lanes + Chains.LANES - 1) / Chains.LANES;
  }

  int threads() {
    return ofThreads.size();
  }

  String kernel() {
    return ofThreads.get(0).name();
  }

  double secondsSpent() {
    return (System.nanoTime() - started) / 1e9;
  }

  /** Returns infinity without a limit, and at most 0 once the work has to end. */
  double secondsLeft() {
    if (failed || cancelled.getAsBoolean() || caller.isInterrupted()) {
      return 0;
    }
    return Double.isInfinite(limit) ? limit : limit - secondsSpent();
  }

  /** Runs a job for each block, in rising order, on whichever thread is free. */
  void forEachBlock(int blocks, ObjIntConsumer<Chains> job) {
    var next = new AtomicInteger();
    var failure = new AtomicReference<Throwable>();
    var shifts = new ArrayList<CompletableFuture<?>>();
    for (int thread = Math.min(blocks, threads()) - 1; thread >= 0; thread--) {
      Chains chains = ofThreads.get(thread);
      Runnable shift =
          () -> {
            try {
              for (int block = next.getAndIncrement();
                  block < blocks && !failed;
                  block = next.getAndIncrement()) {
                job.accept(chains, block);
              }
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
              failed = true;
            }
          };
      shifts.add(CompletableFuture.runAsync(shift, thread == 0 ? Runnable::run : helpers));
    }
    shifts.forEach(CompletableFuture::join);
    if (failure.get() instanceof Error error) {
      throw error;
    } else if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
  }

  @Override
  public void close() {
    helpers.shutdown();
  }

  private static Thread daemon(Runnable task) {
    var thread = new Thread(task, "neurosa-sampler");
    thread.setDaemon(true);
    return thread;
  }
}
