package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.neurosa.Options;
import org.neurosa.schemas.RecordEncoding;

/**
 * A problem to solve.
 *
 * @param id names the run for good: the same request again starts nothing, and another is rejected
 * @param standing whether the run stays open for changes; the text of its data may then be empty
 */
public record Request(String id, ProblemData data, Options options, boolean standing)
    implements Command {
  public Request {
    CommandCodec.checkId(id);
  }

  public Request(String id, ProblemData data, Options options) {
    this(id, data, options, false);
  }

  /** Returns whether the run starts with no variables. */
  public boolean startsEmpty() {
    return standing && data.text().isEmpty();
  }

  /** Returns one line that holds only what differs from the defaults. */
  public String toJson() {
    return new String(encode(RecordEncoding.JSON), UTF_8);
  }

  /**
   * Returns a hash that neither the encoding nor the order of fields changes. Results and
   * checkpoints hold it.
   */
  public String hash() {
    // The prefix keeps a new hash of a pin to 0 apart from an old one, which may stand for -1.
    return Sha256.hex(
        CommandCodec.hasDoubtfulPin(this)
            ? ("pins" + toJson()).getBytes(UTF_8)
            : CommandCodec.firstSpelling(this));
  }

  /**
   * Returns whether a release that hashed pins to -1 and 0 alike stored this request as {@code
   * hash}.
   */
  public boolean wasHashedAs(String hash) {
    return CommandCodec.hasDoubtfulPin(this)
        && Sha256.hex(CommandCodec.firstSpelling(this)).equals(hash);
  }
}
