package org.neurosa.jobs.loop;

import java.util.function.BooleanSupplier;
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
    return decideAgain(waiting, place, this::endUnstarted);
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

  /**
   * Packs a run's plans and has them sent ahead, and returns its verdict.
   *
   * @param freeBytes the room at the start of its turn. Without enough, the heap could not spare
   *     the packing
   */
  Runnable decideStart(Admitted run, StoredRequest request, long freeBytes) {
    if (run.bytes() > freeBytes) {
      return () -> enqueue(run, request);
    }
    ToArbiter.Planned forArbiter = run.forArbiter();
    var delivery = new PlanDelivery(run.plans().pes());
    BooleanSupplier hasRoom = () -> queue.hasRoomFor(request.origin(), run.bytes());
    backlog.precede(run.id(), () -> hasRoom.getAsBoolean() && delivery.sendPiece(toPes));
    return () -> {
      if (hasRoom.getAsBoolean()) {
        claims.put(run.id(), run.requestHash(), run.token());
        queue.dequeue(run.id());
        queue.reserve(run.token(), request.origin(), run.bytes());
        toArbiter.accept(forArbiter);
        delivery.finish(toPes);
      } else {
        delivery.withdraw(toPes);
        enqueue(run, request);
      }
    };
  }

  private void enqueue(Admitted run, StoredRequest request) {
    claims.put(run.id(), run.requestHash(), run.token());
    if (queue.canHold(run.bytes())) {
      queue.add(new Waiting(run.id(), request, run.bytes()));
      RunLogger.DEFAULT.waits(run.id(), run.bytes());
    } else {
      withdrawal(run.id(), request, admission.crowdedOut(run.bytes(), claims.bytes())).run();
    }
  }

  /** Has the arbiter give a result at once, by saying for each PE that it has ended. */
  private Runnable endUnstarted(Admitted run) {
    ToArbiter.Planned forArbiter = run.forArbiter();
    return () -> {
      queue.dequeue(run.id());
      for (int pe = 0; pe < run.plans().pes().size(); pe++) {
        toArbiter.accept(
            new ToArbiter.Fired(Burst.ended(run.token(), pe, 0, StopReason.CANCELLED, "")));
      }
      toArbiter.accept(forArbiter);
    };
  }

  /** Has a worker plan the next waiting run that has room. */
  void replanNext() {
    Waiting waiting = replanning ? null : queue.next().orElse(null);
    if (waiting != null && !backlog.isBusy(waiting.id())) {
      replanning = true;
      long freeBytes = queue.freeBytes();
      Backlog.Work work =
          place -> {
            Runnable verdict =
                decideAgain(waiting, place, run -> decideStart(run, waiting.request(), freeBytes));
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
