package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.neurosa.Change;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.StandingRun;
import org.neurosa.StopReason;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.run.Failure;

/**
 * Drives a standing run in-process: each PE on a thread of its own, and the arbiter under this
 * object's lock.
 */
public final class LocalStandingRun implements StandingRun {
  /** How often an idle PE has the arbiter look at the clock, while the run does not rest. */
  private static final long TICK_MILLIS = 50;

  private final History history;
  private final StandingArbiter arbiter;
  private final Consumer<Revision> listener;
  private final List<BlockingQueue<Order>> inboxes = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final long origin = System.nanoTime();
  private boolean ended;
  private String failure = "";

  private LocalStandingRun(Problem problem, Options options, Consumer<Revision> listener) {

    var plan =
        StandingPlan.of(
            0,
            "local",
            problem,
            options,
            RandomStream.freshSeed(),
            Runtime.getRuntime().availableProcessors());
    history = new History(problem, options, plan.pes());
    arbiter =
        new StandingArbiter(
            plan,
            history,
            StandingArbiter.Published.nothing(StandingArbiter.startOf(problem, options)),
            0,
            Integer.MAX_VALUE);
    this.listener = listener;
    for (int pe = 0; pe < plan.pes(); pe++) {
      var inbox = new LinkedBlockingQueue<Order>();
      var element = new StandingPe(plan.token(), pe);
      inboxes.add(inbox);
      threads.add(new Thread(() -> work(element, inbox), "neurosa-pe"));
    }
  }

  public static StandingRun start(Problem problem, Options options, Consumer<Revision> listener) {
    var run = new LocalStandingRun(problem, options, listener);
    run.decide();
    for (Thread thread : run.threads) {
      thread.setDaemon(true);
      thread.start();
    }
    return run;
  }

  private void work(StandingPe element, BlockingQueue<Order> inbox) {
    try (element) {
      while (!Thread.currentThread().isInterrupted()) {
        Order order = inbox.poll();
        if (order == null && !element.isReady()) {
          order = tick() ? inbox.poll(TICK_MILLIS, TimeUnit.MILLISECONDS) : inbox.take();
        }
        if (order != null) {
          element.accept(order);
        } else if (element.isReady()) {
          receive(element.work());
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | OutOfMemoryError e) {
      fail(Failure.describe("the run", e));
    }
  }

  /**
   * Hands out the tasks that only the clock makes due. Returns whether the run is still at work.
   */
  private synchronized boolean tick() {
    if (!ended && !arbiter.isResting()) {
      decide();
    }
    return !ended && !arbiter.isResting();
  }

  private synchronized void receive(Report report) {
    if (!ended) {
      arbiter.receive(report);
      decide();
    }
  }

  private synchronized void decide() {
    StandingArbiter.Decision decision = arbiter.decide(now());
    decision.orders().forEach(order -> inboxes.get(order.pe()).add(order));
    notifyAll();
    decision.revision().ifPresent(listener);
    if (!arbiter.failure().isEmpty()) {
      fail(arbiter.failure());
    }
  }

  private long now() {
    return (System.nanoTime() - origin) / 1_000_000;
  }

  @Override
  public synchronized long change(Change change) {
    if (ended) {
      throw new IllegalStateException("The run has ended. " + failure);
    }
    if (arbiter.change(change, Runtime.getRuntime().maxMemory() / 2, now())) {
      decide();
    }
    return history.revision();
  }

  @Override
  public synchronized Result current() {
    if (!ended) {
      arbiter.publishNow(now()).ifPresent(listener);
    }
    return arbiter.result(
        !failure.isEmpty() ? StopReason.FAILED : ended ? StopReason.CANCELLED : StopReason.STANDING,
        failure,
        now());
  }

  @Override
  public synchronized Problem problem() {
    return Regions.copy(history.problem()).builder.build();
  }

  @Override
  public synchronized Result awaitRest() throws InterruptedException {
    while (!ended && !arbiter.isResting()) {
      wait();
    }
    return current();
  }

  private synchronized void fail(String message) {
    failure = message;
    close();
  }

  @Override
  public synchronized void close() {
    ended = true;
    threads.forEach(Thread::interrupt);
    notifyAll();
  }
}
