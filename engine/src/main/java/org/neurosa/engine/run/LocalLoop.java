package org.neurosa.engine.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.mapping.paper.Trace;

/** Drives a run in-process: the arbiter on the calling thread, the PEs on up to one each core. */
public final class LocalLoop {
  private static final long POLL_MILLIS = 20;
  private static final long HEARTBEAT_MILLIS = 250;

  private final Planner.Plans plans;
  private final Observer observer;
  private final KernelChoice kernels;
  private final AtomicReferenceArray<ProcessingElement> elements;
  private final List<ExecutorService> threads = new ArrayList<>();
  private final ArrayDeque<Grant> inline = new ArrayDeque<>();
  private final BlockingQueue<Burst> bursts = new LinkedBlockingQueue<>();

  /** What a PE's thread threw and could not turn into a burst, as when the heap is full. */
  private volatile @Nullable Throwable lost;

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
    this(plans, observer, KernelChoice.fromEnvironment());
  }

  public LocalLoop(Planner.Plans plans, Observer observer, KernelChoice kernels) {
    this.plans = plans;
    this.observer = observer;
    this.kernels = kernels;
    elements = new AtomicReferenceArray<>(plans.pes().size());
  }

  /** Returns a loop that runs the plans to the same answer as any other, and traces their steps. */
  public static LocalLoop traced(
      Planner.Plans plans, long every, Consumer<Trace.Step> listener, Observer observer) {
    var trace = new Trace(plans.arbiter(), every, listener);
    List<PePlan> pes = plans.pes().stream().map(trace::traced).toList();
    return new LocalLoop(
        new Planner.Plans(plans.arbiter(), pes, plans.controlBytes()),
        new Observer() {
          @Override
          public void onSnapshot(Snapshot snapshot, boolean gained) {
            observer.onSnapshot(snapshot, gained);
          }

          @Override
          public void onBurst(Burst burst) {
            trace.onBurst(burst);
          }

          @Override
          public void onGrant(Grant grant) {
            trace.onGrant(grant);
          }
        });
  }

  /** Plans a run for this process: unless the options say, with a fresh seed and a PE a core. */
  public static Planner.Plans plan(String id, Problem problem, Options options) {

    return Planner.plan(
        0,
        id,
        problem,
        options,
        RandomStream.freshSeed(),
        Runtime.getRuntime().availableProcessors());
  }

  /** Runs until a limit is met, {@code cancelled} says so, or the thread is interrupted. */
  public Result run(BooleanSupplier cancelled) {
    // A lockstep round is one step, which takes less time than waking a thread.
    int cores =
        plans.arbiter().mapping() == Mapping.LOCKSTEP
            ? 0
            : Runtime.getRuntime().availableProcessors();
    for (PePlan plan : plans.pes()) {
      elements.set(plan.pe(), new ProcessingElement(kernels));
      if (plan.pe() < cores) {
        threads.add(Executors.newSingleThreadExecutor(this::daemon));
      }
    }
    var arbiter = new Arbiter();
    long origin = System.nanoTime();
    try {
      plans.pes().forEach(plan -> send(plan.firstGrant()));
      return arbitrate(arbiter, origin, cancelled);
    } catch (OutOfMemoryError e) {
      stop();
      return fail(arbiter, origin, Failure.describe("the run", e));
    } finally {
      close();
      threads.forEach(ExecutorService::shutdown);
    }
  }

  /**
   * Frees the PEs, and allocates nothing itself, so that it helps when the heap is full. Their
   * helper processes end once nobody has asked about them for a minute.
   */
  private void stop() {
    for (int pe = 0; pe < elements.length(); pe++) {
      elements.set(pe, null);
    }
  }

  /**
   * Frees the PEs, each of which is closed on its own thread, after the round that it may be in.
   */
  private void close() {
    for (int pe = 0; pe < elements.length(); pe++) {
      ProcessingElement element = elements.getAndSet(pe, null);
      if (element != null && !threads.isEmpty()) {
        threads.get(pe % threads.size()).execute(element::close);
      }
    }
  }

  private Result fail(Arbiter arbiter, long origin, String message) {
    return arbiter.fail(plans.arbiter(), message, (System.nanoTime() - origin) / 1_000_000);
  }

  private Result arbitrate(Arbiter arbiter, long origin, BooleanSupplier cancelled) {
    Plan plan = plans.arbiter();
    long now = 0;
    long lastSnapshot = 0;
    boolean interrupted = false;
    while (true) {
      try {
        Burst burst = next(Math.min(POLL_MILLIS, arbiter.deadline() - now));
        Throwable failure = lost;
        if (failure != null) {
          return fail(arbiter, origin, Failure.describe("a PE", failure));
        } else if (burst != null && burst.end() == StopReason.FAILED) {
          // The other PEs would go on filling the heap while the round waits for them.
          close();
          return fail(arbiter, origin, burst.message());
        } else if (burst != null) {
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
    ProcessingElement element = elements.get(grant.pe());
    if (element != null) {
      do {
        element.accept(plans.pes().get(grant.pe()), grant).ifPresent(bursts::add);
      } while (element.isWaitingWith(grant) && elements.get(grant.pe()) != null);
    }
  }

  private Thread daemon(Runnable task) {
    var thread = new Thread(task, "neurosa-pe");
    thread.setUncaughtExceptionHandler(
        (dying, failure) -> {
          stop();
          lost = failure;
        });
    thread.setDaemon(true);
    return thread;
  }
}
