package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.neurosa.InvalidInputException;
import org.neurosa.TooLargeException;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Upload;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordType;

/**
 * The planner: it turns the requests topic, record by record, into plans, cancels and rejections.
 * They depend on that log and the job's settings alone, so a replay repeats them, but for those
 * that have their answer already.
 */
public final class RequestLog {
  private static final int EXCERPT_BYTES = 200;
  private static final int KEY_BYTES = 4096;
  private static final int MESSAGE_CHARS = 2000;
  private static final long MAX_UPLOAD_BYTES = 1L << 30;

  private final JobSettings settings;
  private final Answered answered;
  private final Consumer<ToArbiter> toArbiter;
  private final Consumer<ToPe> toPes;
  private final Admission admission;
  private final Uploads uploads;
  private final Map<String, Claim> claims = new HashMap<>();

  /** When each open upload counts as overdue. A restart only makes the wait longer. */
  private final Map<Command.Expire, Long> dueAt = new HashMap<>();

  /** The request that an id belongs to, and its run. */
  private record Claim(String requestHash, long token) {}

  public RequestLog(
      JobSettings settings,
      Answered answered,
      Consumer<ToArbiter> toArbiter,
      Consumer<ToPe> toPes) {
    this.settings = settings;
    this.answered = answered;
    this.toArbiter = toArbiter;
    this.toPes = toPes;
    admission = new Admission(settings);
    // Reading a request takes a few copies of its text.
    uploads = new Uploads(Math.min(settings.runBytes() / 8, MAX_UPLOAD_BYTES));
  }

  /** Takes the next record of the log. */
  public void accept(Part record) {
    Runnable outcome;
    Part request = record;
    try {
      if (!record.isWhole()) {
        Optional<Upload> complete = uploads.add(record);
        if (complete.isEmpty()) {
          return;
        }
        request = headOf(complete.get());
        request = request.withValue(uploads.join(complete.get()));
      }
      if (answered.contains(record.origin())) {
        return;
      }
      outcome = decide(Command.decode(request.value()), record.origin());
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      reject(request, explain(failure));
      return;
    }
    // Outside the guard: a failure to hand a message on is the job's, and not the request's.
    outcome.run();
  }

  private Runnable decide(Command command, Origin origin) {
    if (command instanceof Command.Expire expiry) {
      return () -> uploads.expire(expiry).ifPresent(this::rejectIncomplete);
    }
    Optional<Claim> claim = Optional.ofNullable(claims.get(command.id()));
    if (!(command instanceof Request request)) {
      return () -> claim.ifPresent(run -> toArbiter.accept(new ToArbiter.Cancelled(run.token())));
    }
    String hash = request.hash();
    Optional<String> owner =
        claim.map(Claim::requestHash).or(() -> answered.requestHash(request.id()));
    if (owner.isEmpty()) {
      Admission.Admitted run = admission.admit(request, hash, origin);
      return () -> start(run);
    } else if (owner.get().equals(hash)) {
      return () -> {};
    }
    throw new RejectedException(
        Code.ID_REUSED,
        "the id '" + request.id() + "' is already used by a different request. Choose a new id.");
  }

  private void start(Admission.Admitted run) {
    ToArbiter.Planned planned = run.arbiter();
    claims.put(planned.plan().id(), new Claim(planned.requestHash(), planned.plan().token()));
    toArbiter.accept(planned);
    run.pes().forEach(toPes);
  }

  /** Asks for an expiry in the log for each upload that has had no part within the timeout. */
  public void tick(long nowMillis) {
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

  private void rejectIncomplete(Upload upload) {
    String message =
        "only %d of the request's %d parts came in time. Send them all again."
            .formatted(upload.parts().size(), upload.latest().count());
    reject(headOf(upload), new RejectedException(Code.INCOMPLETE, message));
  }

  /** Returns the record that stands for an upload: its last, with the content of its first. */
  private static Part headOf(Upload upload) {
    return upload.latest().withValue(upload.parts().iterator().next().value());
  }

  private static RejectedException explain(Throwable failure) {
    if (failure instanceof RejectedException rejected) {
      return rejected;
    } else if (failure instanceof InvalidInputException invalid) {
      Code code = failure instanceof TooLargeException ? Code.TOO_LARGE : Code.INVALID_REQUEST;
      return new RejectedException(code, RejectedException.messageOf(invalid));
    } else if (failure instanceof OutOfMemoryError) {
      return Admission.noMemory();
    }
    return new RejectedException(Code.INVALID_REQUEST, "the planner failed on it: " + failure);
  }

  private void reject(Part request, RejectedException cause) {
    if (answered.contains(request.origin())) {
      return;
    }
    byte[] key = prefix(request.key(), KEY_BYTES);
    String id = RecordType.REQUEST.findId(request.value());
    var rejection =
        new Rejection(
            prefix(id.isEmpty() ? new String(key, UTF_8) : id, Command.ID_LENGTH),
            cause.code(),
            prefix(String.valueOf(cause.getMessage()), MESSAGE_CHARS),
            request.origin().offset(),
            new String(prefix(request.value(), EXCERPT_BYTES), UTF_8));
    var content = new Outgoing(Topic.REJECTED, key, rejection.encode(settings.encoding()));
    toArbiter.accept(new ToArbiter.Rejected(new Answer(request.origin(), "", content)));
  }

  private static byte[] prefix(byte[] bytes, int length) {
    return Arrays.copyOf(bytes, Math.min(bytes.length, length));
  }

  /** Cuts a text short. Half a surrogate pair, which strict JSON readers refuse, becomes "?". */
  private static String prefix(String text, int length) {
    return new String(text.substring(0, Math.min(text.length(), length)).getBytes(UTF_8), UTF_8);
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

  /** Continues from what {@link #saveIds} and {@link #saveParts} returned. */
  public void restore(Iterable<byte[]> ids, Iterable<Part> parts) {
    for (byte[] saved : ids) {
      for (var in = StateReader.versioned(saved); in.hasMore(); ) {
        claims.put(in.getString(), new Claim(in.getString(), in.getLong()));
      }
    }
    parts.forEach(uploads::restore);
  }
}
