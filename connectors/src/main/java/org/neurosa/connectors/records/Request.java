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
   * checkpoints hold it, so it stays what it was in the release that first accepted the request.
   */
  public String hash() {
    return Sha256.hex(CommandCodec.identity(this));
  }
}
