package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.neurosa.Options;
import org.neurosa.schemas.RecordEncoding;

/**
 * A problem to solve.
 *
 * @param id names the run for good: the same request again starts nothing, and another is rejected
 */
public record Request(String id, ProblemData data, Options options) implements Command {
  public Request {
    CommandCodec.checkId(id);
  }

  /** Returns one line that holds only what differs from the defaults. */
  public String toJson() {
    return new String(encode(RecordEncoding.JSON), UTF_8);
  }

  /** Returns a hash that neither the encoding nor the order of fields changes. */
  public String hash() {
    return Sha256.hex(encode(RecordEncoding.JSON));
  }
}
