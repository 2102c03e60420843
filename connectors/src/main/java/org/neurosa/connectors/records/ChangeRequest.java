package org.neurosa.connectors.records;

import org.neurosa.Change;
import org.neurosa.InvalidInputException;
import org.neurosa.schemas.RecordType;

/** A change to the problem of the standing run {@code id}. */
public record ChangeRequest(String id, Change change) implements Command {
  public ChangeRequest {
    CommandCodec.checkId(id);
  }

  /** Returns whether a record says that it is a change, also if it is broken elsewhere. */
  public static boolean isClaimedBy(byte[] record) {
    return RecordType.REQUEST.findText(record, "action").equalsIgnoreCase("CHANGE");
  }

  /**
   * Reads a change to the run {@code id}, whose record may leave out the id and the action.
   *
   * @throws RejectedException naming the field at fault
   */
  public static ChangeRequest decode(byte[] bytes, String id) {
    return CommandCodec.rejecting(
        () -> {
          Fields in = Fields.decode(RecordType.REQUEST, bytes);
          boolean saysOtherAction =
              !RecordType.REQUEST.findText(bytes, "action").isEmpty() && !isClaimedBy(bytes);
          if (saysOtherAction || !(in.text("id").isEmpty() || in.text("id").equals(id))) {
            throw new InvalidInputException(
                "the record is not a change to the run '" + id + "'. Drop its 'id' and 'action'.");
          }
          return new ChangeRequest(id, ChangeCodec.read(in));
        });
  }
}
