package org.neurosa.jobs.loop;

import java.util.function.Consumer;
import java.util.function.Function;
import org.neurosa.StopReason;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.jobs.loop.Admission.Admitted;
import org.neurosa.jobs.loop.Backlog.Place;
import org.neurosa.jobs.loop.Backlog.Turn;
import org.neurosa.jobs.loop.RunQueue.Waiting;

/**
 * Starts the admitted runs, or lets them wait for memory and plans them again when there is some.
 */
final class Starter {
  private final RequestHandler.Topics topics;
  private final MemoryBudget budget;
  private final Admission admission;
  private final Uploads uploads;
  private final Claims claims;
  private final RunQueue queue;
  private final Rejector rejector;
  private final Backlog backlog;
  private final Consumer<ToArbiter> toArbiter;
  private final Consumer<ToPe> toPes;

  /** Whether a run that has waited is being planned. Until it starts, its room is not reserved. */
  private boolean replanning;

  Starter(
      RequestHandler.Topics topics,
      MemoryBudget budget,
      Admission admission,
      Uploads uploads,
      Claims claims,
      RunQueue queue,
      Rejector rejector,
      Backlog backlog,
      Consumer<ToArbiter> toArbiter,
      Consumer<ToPe> toPes) {
    this.topics = topics;
    this.budget = budget;
    this.admission = admission;
    this.uploads = uploads;
    this.claims = claims;
    this.queue = queue;
    this.rejector = rejector;
    this.backlog = backlog;
    this.toArbiter = toArbiter;
    this.toPes = toPes;
  }

  /** Plans a waiting run on a worker, so that its cancel gives a result with the starting state. */
  Runnable decideCancel(Waiting waiting, Place place) {
    return decideAgain(waiting, place, run -> () -> endUnstarted(run));
  }

  /** Plans a run that has waited. It is rejected if its request is gone, or a limit was lowered. */
  private Runnable decideAgain(Waiting waiting, Place place, Function<Admitted, Runnable> then) {
    StoredRequest stored = waiting.request();
    if (place != Place.HEAVY && !Admission.isLight(waiting.bytes())) {
      throw new Backlog.TooHeavy();
    }
    try {
      byte[] value = stored.fetch(topics.archive(), budget.request());
      var request = (Request) Command.decode(topics.wire().read(Topic.REQUESTS, value));
      return then.apply(admission.admit(request, request.hash(), stored.head(), place));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      return withdrawal(waiting.id(), stored, failure);
    }
  }

  /** Rejects a request that was admitted, and frees its id. */
  private Runnable withdrawal(String id, StoredRequest stored, Throwable failure) {
    Runnable rejection = rejector.verdict(stored.head(), id, failure);
    return () -> {
      rejection.run();
      queue.dequeue(id);
      claims.remove(id);
      uploads.forget(stored.head());
    };
  }

  /** Has a run's plans sent ahead while there is room for it, and returns its verdict. */
  Runnable decideStart(Admitted run, StoredRequest request) {
    backlog.precede(
        run.id(),
        () -> queue.hasRoomFor(request.origin(), run.bytes()) && run.plans().sendPiece(toPes));
    return () -> startOrQueue(run, request);
  }

  private void startOrQueue(Admitted run, StoredRequest request) {
    long token = run.arbiter().token();
    claims.put(run.id(), run.arbiter().requestHash(), token);
    if (queue.hasRoomFor(request.origin(), run.bytes())) {
      queue.dequeue(run.id());
      queue.reserve(token, request.origin(), run.bytes());
      toArbiter.accept(run.arbiter());
      run.plans().finish(toPes);
      return;
    }
    run.plans().withdraw(toPes);
    if (queue.canHold(run.bytes())) {
      queue.add(new Waiting(run.id(), request, run.bytes()));
      RunLogger.DEFAULT.waits(run.id(), run.bytes());
    } else {
      withdrawal(run.id(), request, admission.crowdedOut(run.bytes(), claims.bytes())).run();
    }
  }

  /** Has the arbiter give a result at once, by saying for each PE that it has ended. */
  private void endUnstarted(Admitted run) {
    queue.dequeue(run.id());
    for (int pe = 0; pe < run.plans().pes(); pe++) {
      var ended = Burst.ended(run.arbiter().token(), pe, 0, StopReason.CANCELLED, "");
      toArbiter.accept(new ToArbiter.Fired(ended));
    }
    toArbiter.accept(run.arbiter());
  }

  /** Has a worker plan the next waiting run that has room. */
  void replanNext() {
    Waiting waiting = replanning ? null : queue.next().orElse(null);
    if (waiting != null && !backlog.isBusy(waiting.id())) {
      replanning = true;
      Backlog.Work work =
          place -> {
            Runnable verdict =
                decideAgain(waiting, place, run -> decideStart(run, waiting.request()));
            return () -> {
              verdict.run();
              queue.watch(toArbiter);
              replanNext();
            };
          };
      backlog.occupy(waiting.id(), new Turn(Place.LIGHT, work), () -> replanning = false);
    }
  }
}
