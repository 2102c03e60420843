package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The headers of a request that come back on its answer, byte for byte and in their order. */
public record Echo(List<Header> headers) {
  public static final Echo NONE = new Echo(List.of());

  /** The room that an answer keeps for them. Headers that do not fit into it are left out. */
  public static final int BYTES = 8192;

  private static final int BYTES_PER_HEADER = 4;
  private static final Set<String> OWN =
      Set.of(
          "part",
          "parts",
          "sha256",
          "request-offset",
          "request-timestamp",
          "request-hash",
          "last-offset",
          ResultCodec.HITS);

  static Echo of(Headers all) {
    var kept = new ArrayList<Header>();
    long room = BYTES;
    for (Header header : all) {
      long bytes =
          BYTES_PER_HEADER
              + header.key().getBytes(UTF_8).length
              + (header.value() == null ? 0L : header.value().length);
      if (bytes <= room && !OWN.contains(header.key())) {
        kept.add(header);
        room -= bytes;
      }
    }
    return new Echo(kept);
  }

  public StateWriter write(StateWriter out) {
    out.putInt(headers.size());
    for (Header header : headers) {
      out.putString(header.key()).putBoolean(header.value() != null);
      if (header.value() != null) {
        out.putBytes(header.value());
      }
    }
    return out;
  }

  /** Reads the end of some bytes. Those of 0.1.0 stop before it. */
  public static Echo read(StateReader in) {
    var headers = new ArrayList<Header>();
    for (int left = in.hasMore() ? in.getInt() : 0; left > 0; left--) {
      headers.add(new RecordHeader(in.getString(), in.getBoolean() ? in.getBytes() : null));
    }
    return new Echo(headers);
  }
}
