package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.neurosa.Change;
import org.neurosa.InvalidInputException;
import org.neurosa.TooLargeException;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.schemas.MalformedRecordException;
import org.neurosa.schemas.RecordEncoding;

/** Turns what went wrong with a request into its rejection. */
final class Rejections {
  private static final int EXCERPT_BYTES = 200;
  private static final int KEY_BYTES = 4096;
  private static final int MESSAGE_CHARS = 2000;

  private Rejections() {}

  /** Returns the rejection of {@code request}; if {@code id} is empty, its key stands in. */
  static Answer of(Part request, String id, Throwable failure, RecordEncoding encoding) {
    return of(request, id, "", explain(failure), encoding);
  }

  static Answer ofChange(ToArbiter.Changed change, String message, RecordEncoding encoding) {
    return of(
        change.record(),
        change.id(),
        change.changeId(),
        new RejectedException(Code.INVALID_CHANGE, message),
        encoding);
  }

  private static Answer of(
      Part request, String id, String changeId, RejectedException cause, RecordEncoding encoding) {
    byte[] key = prefix(request.key(), KEY_BYTES);
    var rejection =
        new Rejection(
            prefix(id.isEmpty() ? new String(key, UTF_8) : id, Command.ID_LENGTH),
            cause.code(),
            prefix(String.valueOf(cause.getMessage()), MESSAGE_CHARS),
            request.origin().offset(),
            new String(prefix(request.value(), EXCERPT_BYTES), UTF_8),
            prefix(changeId, Change.NAME_LENGTH));
    var content = new Outgoing(Topic.REJECTED, key, rejection.encode(encoding));
    return new Answer(request.origin(), "", content, request.echo());
  }

  private static RejectedException explain(Throwable failure) {
    if (failure instanceof RejectedException rejected) {
      return rejected;
    } else if (failure instanceof MalformedRecordException malformed) {
      return RejectedException.of(malformed);
    } else if (failure instanceof InvalidInputException invalid) {
      Code code = failure instanceof TooLargeException ? Code.TOO_LARGE : Code.INVALID_REQUEST;
      return new RejectedException(code, RejectedException.messageOf(invalid));
    } else if (failure instanceof OutOfMemoryError) {
      return new RejectedException(
          Code.TOO_LARGE, "the job ran out of memory on this request. Raise the job's heap.");
    }
    return new RejectedException(Code.INVALID_REQUEST, "the job failed on it: " + failure);
  }

  private static byte[] prefix(byte[] bytes, int length) {
    return Arrays.copyOf(bytes, Math.min(bytes.length, length));
  }

  /** Cuts a text short. Half a surrogate pair, which strict JSON readers refuse, becomes "?". */
  private static String prefix(String text, int length) {
    return new String(text.substring(0, Math.min(text.length(), length)).getBytes(UTF_8), UTF_8);
  }
}
