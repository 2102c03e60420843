package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Upload;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.jobs.loop.Admission.Admitted;
import org.neurosa.jobs.loop.RunQueue.Waiting;
import org.neurosa.schemas.RecordType;

/**
 * Turns the requests topic, record by record, into plans, cancels and rejections. They depend on
 * that topic and the job's settings alone, so a replay repeats them, except those that were
 * answered already. Only the moment at which a run starts depends on the other runs.
 */
public final class RequestHandler {
  @SuppressWarnings("UnnecessaryLambda") // It is returned as an outcome, and never called by name.
  private static final Runnable NOTHING = () -> {};

  private final RequestSettings settings;
  private final MemoryBudget budget;
  private final Topics topics;
  private final Consumer<ToArbiter> toArbiter;
  private final Consumer<ToPe> toPes;
  private final Admission admission;
  private final Uploads uploads;
  private final RunQueue queue;
  private final Map<String, Claim> claims = new HashMap<>();

  /** When each open upload counts as overdue. A restart only makes the wait longer. */
  private final Map<Command.Expire, Long> dueAt = new HashMap<>();

  /**
   * What is read from Kafka beside the stream of requests.
   *
   * @param unframe frees a whole request of a schema registry's format
   */
  public record Topics(Answered answered, RequestArchive archive, UnaryOperator<byte[]> unframe) {
    public Topics(Answered answered, RequestArchive archive) {
      this(answered, archive, value -> value);
    }
  }

  /** The request that an id belongs to, and its run. */
  private record Claim(String requestHash, long token) {}

  /**
   * Makes a handler that has read nothing.
   *
   * @param attempt differs at each start of the job
   */
  public RequestHandler(
      RequestSettings settings,
      Topics topics,
      long attempt,
      Consumer<ToArbiter> toArbiter,
      Consumer<ToPe> toPes) {
    this.settings = settings;
    this.topics = topics;
    this.toArbiter = toArbiter;
    this.toPes = toPes;
    budget = MemoryBudget.of(settings, Runtime.getRuntime().maxMemory());
    admission = new Admission(settings, budget);
    uploads = new Uploads(budget, topics.archive());
    queue = new RunQueue(budget, attempt);
  }

  /** Takes the next record of the log. */
  public void accept(Part record) {
    // Sending happens outside the try block: its failure must restart the job, not reject a
    // request.
    decideOrReject(record).run();
    queue.watch(toArbiter);
  }

  private Runnable decideOrReject(Part record) {
    StoredRequest stored = StoredRequest.of(record);
    Part shown = record;
    try {
      if (!record.isWhole()) {
        Upload upload = uploads.add(record).orElse(null);
        if (upload == null) {
          return NOTHING;
        }
        stored = StoredRequest.of(upload);
        shown = stored.head();
        shown = shown.withValue(uploads.join(upload));
      }

      StoredRequest.checkSize(shown.value().length, budget.request());
      shown = shown.withValue(topics.unframe().apply(shown.value()));
      // A change goes on even if it has its answer: its run remembers what it rejected.
      if (ChangeRequest.isClaimedBy(shown.value())) {
        var change = ToArbiter.Changed.of(shown);
        return () -> toArbiter.accept(change.withRoom(queue.freeBytes()));
      }
      // An upload is read even if it has its answer, to learn whether its later copies need one.
      if (record.isWhole() && topics.answered().contains(record.origin())) {
        return NOTHING;
      }
      Command command = Command.decode(shown.value());
      // The decoded request is a copy, so a large one's bytes need not outlive this line.
      shown = stored.head();
      return decideOrReject(command, stored);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      return rejection(shown, idOf(shown), failure);
    }
  }

  private Runnable decideOrReject(Command command, StoredRequest stored) {
    if (command instanceof Command.Expire expiry) {
      return () -> expire(expiry);
    } else if (command instanceof MemoryReport report) {
      return () -> queue.accept(report);
    } else if (command instanceof Command.Export) {
      return () -> toArbiter.accept(new ToArbiter.Exports(stored.head(), command.id()));
    } else if (!(command instanceof Request request)) {
      return () -> cancel(command.id());
    } else {
      try {
        Runnable outcome = decide(request, stored);
        if (!stored.head().isWhole()) {
          uploads.accepted(stored.head());
        }
        return outcome;
      } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
        return rejection(stored.head(), request.id(), failure);
      }
    }
  }

  private Runnable decide(Request request, StoredRequest stored) {
    String hash = request.hash();
    Optional<String> owner =
        Optional.ofNullable(claims.get(request.id()))
            .map(Claim::requestHash)
            .or(() -> topics.answered().requestHash(request.id()));
    boolean answered = topics.answered().contains(stored.origin());
    if (owner.isPresent() && (owner.get().equals(hash) || request.wasHashedAs(owner.get()))) {
      return NOTHING;
    } else if (owner.isEmpty() && !answered && request.standing()) {
      return stand(request, hash, stored);
    } else if (owner.isEmpty() && !answered) {
      Admitted run = admission.admit(request, hash, stored.head());
      return () -> startOrQueue(run, stored);
    }
    // A request that was rejected before comes here too, and its rejection is not repeated.
    throw new RejectedException(
        Code.ID_REUSED,
        "the id '" + request.id() + "' is already used by a different request. Choose a new id.");
  }

  /** A standing run never waits for memory, since its changes would have to wait with it. */
  private Runnable stand(Request request, String hash, StoredRequest stored) {

    Admission.Standing admitted = admission.admitStanding(request, hash, stored.head());
    long token = admitted.run().plan().token();
    return () -> {
      claims.put(request.id(), new Claim(hash, token));
      toArbiter.accept(admitted.run().withRoom(queue.freeBytes()));
      queue.reserveStanding(token, admitted.bytes());
    };
  }

  private void startOrQueue(Admitted run, StoredRequest request) {
    Plan plan = run.arbiter().plan();
    claims.put(plan.id(), new Claim(run.arbiter().requestHash(), plan.token()));
    if (queue.hasRoomFor(request.origin(), run.bytes())) {
      queue.dequeue(plan.id());
      queue.reserve(plan.token(), request.origin(), run.bytes());
      toArbiter.accept(run.arbiter());
      run.sendPlans(toPes);
    } else {
      queue.add(new Waiting(plan.id(), request, run.bytes()));
      RunLogger.DEFAULT.waits(plan.id(), run.bytes());
    }
  }

  private void cancel(String id) {
    Claim claim = claims.get(id);
    Waiting waiting = queue.find(id).orElse(null);
    if (waiting != null) {
      queue.dequeue(id);
      planAgain(waiting).ifPresent(run -> endUnstarted(run.arbiter()));
    } else if (claim != null) {
      toArbiter.accept(new ToArbiter.Cancelled(claim.token()));
    }
  }

  /** Has the arbiter give a result at once, by saying for each PE that it has ended. */
  private void endUnstarted(ToArbiter.Planned run) {
    Plan plan = run.plan();
    for (int pe = 0; pe < plan.pes(); pe++) {
      var ended = Burst.ended(plan.token(), pe, 0, StopReason.CANCELLED, "");
      toArbiter.accept(new ToArbiter.Fired(ended));
    }
    toArbiter.accept(run);
  }

  /** Plans a run that has waited. It is rejected if its request is gone, or a limit was lowered. */
  private Optional<Admitted> planAgain(Waiting run) {
    StoredRequest stored = run.request();
    try {
      byte[] value = stored.fetch(topics.archive(), budget.request());
      var request = (Request) Command.decode(topics.unframe().apply(value));
      return Optional.of(admission.admit(request, request.hash(), stored.head()));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      rejection(stored.head(), run.id(), failure).run();
      queue.dequeue(run.id());
      claims.remove(run.id());
      uploads.forget(stored.head());
      return Optional.empty();
    }
  }

  private void expire(Command.Expire expiry) {

    Upload upload = uploads.expire(expiry).orElse(null);
    if (upload != null) {
      String message =
          "only %d of the request's %d parts came in time. Send them all again."
              .formatted(upload.parts().size(), upload.latest().count());
      Part head = StoredRequest.of(upload).head();
      rejection(head, idOf(head), new RejectedException(Code.INCOMPLETE, message)).run();
    }
  }

  /**
   * Starts the waiting runs that have room, and asks for an expiry in the log for each upload that
   * has had no part within the timeout.
   */
  public void tick(long nowMillis) {
    for (var next = queue.next(); next.isPresent(); next = queue.next()) {
      Waiting waiting = next.get();
      planAgain(waiting).ifPresent(run -> startOrQueue(run, waiting.request()));
    }
    queue.watch(toArbiter);

    List<Command.Expire> open = uploads.expiries();
    dueAt.keySet().retainAll(open);
    long next = nowMillis + settings.partsTimeout().toMillis();
    for (Command.Expire expiry : open) {
      if (dueAt.computeIfAbsent(expiry, unused -> next) <= nowMillis) {
        dueAt.put(expiry, next);
        toArbiter.accept(new ToArbiter.Overdue(expiry.id()));
      }
    }
  }

  private Runnable rejection(Part request, String id, Throwable failure) {
    if (failure instanceof PipelineException kafkaIsAway) {
      throw kafkaIsAway;
    } else if (topics.answered().contains(request.origin())) {
      return NOTHING;
    }
    var rejected = new ToArbiter.Rejected(Rejections.of(request, id, failure, settings.encoding()));
    return () -> toArbiter.accept(rejected);
  }

  private static String idOf(Part request) {
    return RecordType.REQUEST.findId(request.value());
  }

  /** Returns how many admitted runs wait for memory. */
  public int waitingRuns() {
    return queue.waitingRuns();
  }

  /** Returns the ids in use, for a checkpoint. */
  public byte[] saveIds() {
    var out = StateWriter.versioned();
    claims.forEach(
        (id, claim) -> out.putString(id).putString(claim.requestHash()).putLong(claim.token()));
    return out.toBytes();
  }

  /** Returns the parts of the open uploads, for a checkpoint. */
  public List<Part> saveParts() {
    return uploads.parts();
  }

  /** Returns the reservations, the waiting runs and the settled uploads, for a checkpoint. */
  public byte[] saveQueue() {
    var out = StateWriter.versioned();
    queue.save(out);
    uploads.save(out);
    return out.toBytes();
  }

  /**
   * Continues from what {@link #saveIds}, {@link #saveParts} and {@link #saveQueue} returned.
   *
   * @param queues empty in a checkpoint of 0.1.0
   */
  public void restore(Iterable<byte[]> ids, Iterable<Part> parts, Iterable<byte[]> queues) {
    for (byte[] saved : ids) {
      for (var in = StateReader.versioned(saved); in.hasMore(); ) {
        claims.put(in.getString(), new Claim(in.getString(), in.getLong()));
      }
    }
    parts.forEach(uploads::keep);
    for (byte[] saved : queues) {
      var in = StateReader.versioned(saved);
      queue.load(in);
      uploads.load(in);
    }
    queue.dequeueIf(topics.answered()::contains);
    if (!queues.iterator().hasNext()) {
      claims.forEach(
          (id, claim) -> {
            if (topics.answered().requestHash(id).isEmpty()) {
              queue.reserveUnknown(claim.token());
            }
          });
    }
  }
}
