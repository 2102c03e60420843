package org.neurosa.connectors;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Revision;
import org.neurosa.connectors.records.AssignmentRow;
import org.neurosa.schemas.RecordEncoding;

/** The rows of a large answer, encoded before it comes to the writer that all runs share. */
public final class EncodedRows {
  public static final EncodedRows NONE = new EncodedRows();

  /**
   * So many take about 30 MB. They cover any one change, but not the first answer of a huge run.
   */
  private static final int MOST = 2 * Change.ENTRIES;

  private final Map<String, Bytes> byVariable = new HashMap<>();

  /** A row's key and value, as a topic without a schema registry holds them. */
  record Bytes(byte[] key, byte @Nullable [] value) {
    static Bytes of(AssignmentRow row, long revision, RecordEncoding encoding) {
      return new Bytes(row.key(), row.encode(revision, encoding));
    }
  }

  private EncodedRows() {}

  public static EncodedRows of(String id, Revision revision, RecordEncoding encoding) {
    var rows = new EncodedRows();
    Stream.concat(
            revision.removed().stream().map(variable -> new AssignmentRow(id, variable, null)),
            revision.reals().entrySet().stream()
                .map(row -> new AssignmentRow(id, row.getKey(), row.getValue())))
        .limit(MOST)
        .forEach(
            row -> rows.byVariable.put(row.variable(), Bytes.of(row, revision.number(), encoding)));
    return rows;
  }

  /** Returns the bytes of a row of that revision. */
  Bytes find(AssignmentRow row, long revision, RecordEncoding encoding) {
    Bytes known = byVariable.get(row.variable());
    return known != null && (known.value == null) == (row.value() == null)
        ? known
        : Bytes.of(row, revision, encoding);
  }
}
