package org.neurosa.connectors.records;

import org.neurosa.schemas.RecordEncoding;

/** A record of the requests topic. */
public sealed interface Command
    permits Request, ChangeRequest, MemoryReport, Command.Cancel, Command.Export, Command.Expire {
  /** The most characters that an id may have. */
  int ID_LENGTH = 200;

  String id();

  default byte[] encode(RecordEncoding encoding) {
    return CommandCodec.encode(this, encoding);
  }

  /**
   * Reads and checks a command in either encoding. It does not read the problem in {@code data}.
   *
   * @throws RejectedException naming the field at fault
   */
  static Command decode(byte[] bytes) {
    return CommandCodec.decode(bytes, "");
  }

  /** Reads a command as {@link #decode(byte[])} does, but gives {@code id} to one that has none. */
  static Command decode(byte[] bytes, String id) {
    return CommandCodec.decode(bytes, id);
  }

  /** Asks for the present problem of a standing run. */
  record Export(String id) implements Command {
    public Export {
      CommandCodec.checkId(id);
    }
  }

  /** Ends a run. It does nothing to an unknown or ended one. */
  record Cancel(String id) implements Command {
    public Cancel {
      CommandCodec.checkId(id);
    }
  }

  /**
   * The job's note that it has waited long enough for the missing parts of the upload {@code id}.
   */
  record Expire(String id) implements Command {}
}
