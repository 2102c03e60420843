package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Wire;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Upload;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.jobs.loop.Backlog.Place;
import org.neurosa.jobs.loop.Backlog.Turn;
import org.neurosa.jobs.loop.RunQueue.Waiting;
import org.neurosa.schemas.MalformedRecordException;
import org.neurosa.schemas.RecordType;

/**
 * Turns the requests topic into plans, cancels and rejections. They depend on that topic and the
 * job's settings alone, so a replay repeats them, except those that were answered already. Only the
 * moment at which a run starts depends on the other runs.
 *
 * <p>All state belongs to the planner's thread. The methods named {@code decide} run on {@link
 * Workers}: they touch none of it, and return what that thread is to do.
 */
public final class RequestHandler {
  @SuppressWarnings("UnnecessaryLambda") // It is returned as a verdict, and never called by name.
  private static final Runnable NOTHING = () -> {};

  /** These need no problem to be read, so a small one is dealt with at once. */
  private static final Set<String> HOME_ACTIONS =
      Set.of("CHANGE", "CANCEL", "EXPORT", "EXPIRE", "REPORT");

  private final RequestSettings settings;
  private final MemoryBudget budget;
  private final Topics topics;
  private final Consumer<ToArbiter> toArbiter;
  private final Admission admission;
  private final Uploads uploads;
  private final Claims claims;
  private final RunQueue queue;
  private final Backlog backlog;
  private final Rejector rejector;
  private final Starter starter;

  /** When each open upload counts as overdue. A restart only makes the wait longer. */
  private final Map<Command.Expire, Long> dueAt = new HashMap<>();

  /** What is read from Kafka beside the stream of requests. */
  public record Topics(Answered answered, RequestArchive archive, Wire wire) {}

  /**
   * What an id stood for when a command's turn came, which only a turn of that id changes; and the
   * memory that was free then.
   */
  private record Owner(Optional<String> requestHash, Optional<Waiting> waiting, long freeBytes) {}

  /**
   * Makes a handler that has read nothing.
   *
   * @param attempt differs at each start of the job
   */
  public RequestHandler(
      RequestSettings settings,
      Topics topics,
      long attempt,
      Workers workers,
      Consumer<ToArbiter> toArbiter,
      Consumer<ToPe> toPes) {
    this.settings = settings;
    this.topics = topics;
    this.toArbiter = toArbiter;
    budget = MemoryBudget.of(settings, Runtime.getRuntime().maxMemory());
    admission = new Admission(settings, budget);
    uploads = new Uploads();
    claims = new Claims(topics.answered());
    queue = new RunQueue(budget, attempt, claims::bytes);
    backlog = new Backlog(workers, this::turnOf);
    rejector = new Rejector(topics.answered(), settings.encoding(), toArbiter);
    starter =
        new Starter(
            topics, budget, admission, uploads, claims, queue, rejector, backlog, toArbiter, toPes);
  }

  /** Takes the next record of the log. Call it only while the handler is not {@link #isFull}. */
  public void accept(Part record) {
    // Sending happens outside any try block: its failure must restart the job, not reject a
    // request.
    route(record).run();
  }

  /** Returns whether so much waits for its turn that the log has to wait for the workers. */
  public boolean isFull() {
    return backlog.smallBytes() > budget.heldParts();
  }

  private Runnable route(Part record) {
    Part shown = record;
    try {
      long room = budget.heldParts() - backlog.largeBytes() - uploads.bytes();
      Arrival whole =
          record.isWhole()
              ? Arrival.of(record)
              : uploads.add(record, room).map(Arrival::of).orElse(null);
      if (whole == null) {
        return NOTHING;
      }
      shown = whole.stored().head();
      StoredRequest.checkSize(record.value().length, budget.request());
      String id = topics.wire().findInRequest(shown.value(), "id");
      if (id.isEmpty()) {
        // The records behind this one have to wait until it is known which of them it concerns.
        id = topics.wire().findInRequest(whole.value(topics.archive(), budget.request()), "id");
      }
      String named = id;
      Arrival kept = record.isWhole() && record.value().length > room ? whole.released() : whole;
      return () -> backlog.add(named, kept);
    } catch (RuntimeException | OutOfMemoryError failure) {
      return rejector.verdict(shown, idOf(shown), failure);
    }
  }

  private Turn turnOf(String id, Arrival arrival) {
    var owner = new Owner(claims.requestHash(id), queue.find(id), queue.freeBytes());
    Place place = arrival.isLight() ? Place.LIGHT : Place.HEAVY;
    if (arrival.isSmall() && owner.waiting().isEmpty() && isForHome(arrival)) {
      place = Place.HOME;
    }
    return new Turn(place, at -> watched(decide(id, arrival, owner, at)));
  }

  private boolean isForHome(Arrival small) {
    try {
      return HOME_ACTIONS.contains(
          topics
              .wire()
              .findInRequest(small.held().get(0).value(), "action")
              .toUpperCase(Locale.ROOT));
    } catch (MalformedRecordException e) {
      return false;
    }
  }

  private Runnable watched(Runnable verdict) {
    return () -> {
      verdict.run();
      queue.watch(toArbiter);
    };
  }

  private Runnable decide(String id, Arrival arrival, Owner owner, Place place) {
    StoredRequest stored = arrival.stored();
    Part shown = stored.head();
    try {
      shown = shown.withValue(arrival.value(topics.archive(), budget.request()));
      StoredRequest.checkSize(shown.value().length, budget.request());
      shown = shown.withValue(topics.wire().read(Topic.REQUESTS, shown.value()));
      // A change goes on even if it has its answer: its run remembers what it rejected.
      if (ChangeRequest.isClaimedBy(shown.value())) {
        var change = ToArbiter.Changed.of(shown);
        return () -> toArbiter.accept(change.withRoom(queue.freeBytes()));
      }
      // An upload is read even if it has its answer, to learn whether its later copies need one.
      if (shown.isWhole() && topics.answered().contains(shown.origin())) {
        return NOTHING;
      }
      Command command = Command.decode(shown.value());
      if (!command.id().equals(id)) {
        throw new RejectedException(
            Code.INVALID_REQUEST, "'id' is not text. Write it as a string.");
      }
      // The decoded request is a copy, so a large one's bytes need not outlive this line.
      shown = stored.head();
      return decide(command, stored, owner, place);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      return rejector.verdict(shown, id, failure);
    }
  }

  private Runnable decide(Command command, StoredRequest stored, Owner owner, Place place) {
    if (command instanceof Command.Expire expiry) {
      return () -> expire(expiry);
    } else if (command instanceof MemoryReport report) {
      return () -> queue.accept(report);
    } else if (command instanceof Command.Export) {
      return () -> toArbiter.accept(new ToArbiter.Exports(stored.head(), command.id()));
    } else if (command instanceof Request request) {
      Runnable verdict = decideRequest(request, stored, owner, place);
      return () -> {
        if (!stored.head().isWhole()) {
          uploads.accepted(stored.head());
        }
        verdict.run();
      };
    } else if (owner.waiting().isPresent()) {
      return starter.decideCancel(owner.waiting().get(), place);
    }
    return () -> claims.token(command.id()).map(ToArbiter.Cancelled::new).ifPresent(toArbiter);
  }

  private Runnable decideRequest(Request request, StoredRequest stored, Owner owner, Place place) {
    String hash = request.hash();
    if (owner
        .requestHash()
        .filter(own -> own.equals(hash) || request.wasHashedAs(own))
        .isPresent()) {
      return NOTHING;
    } else if (owner.requestHash().isPresent() || topics.answered().contains(stored.origin())) {
      // A request that was rejected before comes here too, and its rejection is not repeated.
      throw new RejectedException(
          Code.ID_REUSED,
          "the id '" + request.id() + "' is already used by a different request. Choose a new id.");
    } else if (!request.standing()) {
      return starter.decideStart(
          admission.admit(request, hash, stored.head(), place), stored, owner.freeBytes());
    }
    // A standing run never waits for memory, since its changes would have to wait with it.
    Admission.Standing admitted = admission.admitStanding(request, hash, stored.head(), place);
    String id = request.id();
    long token = admitted.run().plan().token();
    return () -> {
      claims.put(id, hash, token);
      toArbiter.accept(admitted.run().withRoom(queue.freeBytes()));
      queue.reserveStanding(token, admitted.bytes());
    };
  }

  private void expire(Command.Expire expiry) {
    // These parts may repeat a request whose verdict is still due. The job will ask again.
    if (backlog
        .arrivals()
        .map(other -> other.stored().head())
        .anyMatch(head -> !head.isWhole() && expiry.id().startsWith(head.sha256()))) {
      return;
    }

    Upload upload = uploads.expire(expiry).orElse(null);
    if (upload != null) {
      String message =
          "only %d of the request's %d parts came in time. Send them all again."
              .formatted(upload.parts().size(), upload.latest().count());
      Part head = StoredRequest.of(upload).head();
      rejector.verdict(head, idOf(head), new RejectedException(Code.INCOMPLETE, message)).run();
    }
  }

  /**
   * Starts the waiting runs that have room, and asks for an expiry in the log for each upload that
   * has had no part within the timeout.
   */
  public void tick(long nowMillis) {
    starter.replanNext();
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

  private static String idOf(Part request) {
    return RecordType.REQUEST.findId(request.value());
  }

  public boolean waitsForTheClock() {
    return queue.waitingRuns() > 0 || !dueAt.isEmpty();
  }

  /** Returns how many admitted runs wait for memory. */
  public int waitingRuns() {
    return queue.waitingRuns();
  }

  /** Returns the lowest offset that a command in the backlog has to be read from again. */
  public long firstNeededOffset() {
    return backlog
        .arrivals()
        .filter(arrival -> arrival.held().isEmpty())
        .mapToLong(arrival -> arrival.stored().firstOffset())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Returns whether checkpoints hold any id or reservation. */
  public boolean holdsRuns() {
    return !claims.isEmpty() || queue.hasReservations();
  }

  /**
   * Spares checkpoints the ids whose results {@link Answered} has caught up with, and asks which
   * reservations can go.
   */
  public void forgetEndedRuns() {
    claims.dropAnswered();
    queue.watchAll(toArbiter);
  }

  /** Returns the ids in use, for a checkpoint. */
  public byte[] saveIds() {
    return claims.save();
  }

  /** Returns the parts of the open uploads, for a checkpoint. */
  public List<Part> saveParts() {
    return uploads.parts();
  }

  /**
   * Returns the reservations, the waiting runs, the settled uploads and the backlog, for a
   * checkpoint.
   */
  public byte[] saveQueue() {
    var out = StateWriter.versioned();
    queue.save(out);
    uploads.save(out);
    backlog.save(out);
    return out.toBytes();
  }

  /**
   * Continues from what {@link #saveIds}, {@link #saveParts} and {@link #saveQueue} returned.
   *
   * @param queues empty in a checkpoint of 0.1.0
   */
  public void restore(Iterable<byte[]> ids, Iterable<Part> parts, Iterable<byte[]> queues) {
    ids.forEach(claims::load);
    parts.forEach(uploads::keep);
    for (byte[] saved : queues) {
      var in = StateReader.versioned(saved);
      queue.load(in);
      uploads.load(in);
      if (in.version() > 2) {
        backlog.load(in);
      }
    }
    queue.dequeueIf(topics.answered()::contains);
    if (!queues.iterator().hasNext()) {
      claims.tokens().forEach(queue::reserveUnknown);
    }
  }

  /** Begins the turns of the commands that were restored. */
  public void resume() {
    backlog.resume();
  }
}
