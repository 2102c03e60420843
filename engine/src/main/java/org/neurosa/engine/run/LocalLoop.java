package org.neurosa.engine.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;

/** Drives a run in-process: the arbiter on the calling thread, the PEs on up to one each core. */
public final class LocalLoop {
  private static final long POLL_MILLIS = 20;
  private static final long HEARTBEAT_MILLIS = 250;

  private final Planner.Plans plans;
  private final Observer observer;
  private final List<ProcessingElement> elements = new ArrayList<>();
  private final List<ExecutorService> threads = new ArrayList<>();
  private final ArrayDeque<Grant> inline = new ArrayDeque<>();
  private final BlockingQueue<Burst> bursts = new LinkedBlockingQueue<>();

  /** Hears of a run on the thread that drives it. */
  public interface Observer {
    /** Gets a snapshot on each gain, and a few times a second in between. */
    void onSnapshot(Snapshot snapshot, boolean gained);

    /** Gets each burst, before the arbiter does. */
    default void onBurst(Burst burst) {}

    /** Gets each grant that the arbiter issues. */
    default void onGrant(Grant grant) {}
  }

  public LocalLoop(Planner.Plans plans, Observer observer) {
    this.plans = plans;
    this.observer = observer;
  }

  /** Plans a run for this process: unless the options say, with a fresh seed and a PE a core. */
  public static Planner.Plans plan(String id, Problem problem, Options options) {
    // Below 2^53, so that JavaScript and jq read it exactly.
    long seed = ThreadLocalRandom.current().nextLong(1L << 53);
    return Planner.plan(0, id, problem, options, seed, Runtime.getRuntime().availableProcessors());
  }

  /** Runs until a limit is met, {@code cancelled} says so, or the thread is interrupted. */
  public Result run(BooleanSupplier cancelled) {
    // A lockstep round is one step, which takes less time than waking a thread.
    int cores =
        plans.arbiter().mapping() == Mapping.LOCKSTEP
            ? 0
            : Runtime.getRuntime().availableProcessors();
    for (PePlan plan : plans.pes()) {
      elements.add(new ProcessingElement());
      if (plan.pe() < cores) {
        threads.add(Executors.newSingleThreadExecutor(LocalLoop::daemon));
      }
    }
    try {
      plans.pes().forEach(plan -> send(plan.firstGrant()));
      return arbitrate(cancelled);
    } finally {
      threads.forEach(ExecutorService::shutdownNow);
    }
  }

  private Result arbitrate(BooleanSupplier cancelled) {
    Plan plan = plans.arbiter();
    var arbiter = new Arbiter();
    long origin = System.nanoTime();
    long now = 0;
    long lastSnapshot = 0;
    boolean interrupted = false;
    while (true) {
      try {
        Burst burst = next(Math.min(POLL_MILLIS, arbiter.deadline() - now));
        if (burst != null) {
          observer.onBurst(burst);
          arbiter.receive(burst);
        }
      } catch (InterruptedException e) {
        interrupted = true;
      }
      if (interrupted || cancelled.getAsBoolean()) {
        arbiter.cancel();
      }
      now = (System.nanoTime() - origin) / 1_000_000;
      Arbiter.Decision decision = arbiter.decide(plan, now);
      for (Grant grant : decision.grants()) {
        observer.onGrant(grant);
        if (decision.result() == null) {
          send(grant);
        }
      }
      boolean gained = decision.opened() || decision.gained();
      if (gained || (arbiter.isOpen() && now - lastSnapshot >= HEARTBEAT_MILLIS)) {
        observer.onSnapshot(arbiter.snapshot(plan, now), gained);
        lastSnapshot = now;
      }
      if (decision.result() != null) {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
        return decision.result();
      }
    }
  }

  private @Nullable Burst next(long waitMillis) throws InterruptedException {
    if (!inline.isEmpty()) {
      work(inline.remove());
    }
    return bursts.poll(waitMillis, TimeUnit.MILLISECONDS);
  }

  private void send(Grant grant) {
    if (threads.isEmpty()) {
      inline.add(grant);
    } else {
      threads.get(grant.pe() % threads.size()).execute(() -> work(grant));
    }
  }

  private void work(Grant grant) {
    elements.get(grant.pe()).accept(plans.pes().get(grant.pe()), grant).ifPresent(bursts::add);
  }

  private static Thread daemon(Runnable task) {
    var thread = new Thread(task, "neurosa-pe");
    thread.setDaemon(true);
    return thread;
  }
}
