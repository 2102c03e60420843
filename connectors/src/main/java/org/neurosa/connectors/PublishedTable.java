package org.neurosa.connectors;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.records.AssignmentRow;
import org.neurosa.connectors.records.RunRevision;

/**
 * The latest answer of a standing run, as the two compacted topics hold it.
 *
 * @param anchors of the rows that were written since the last feasible answer, with NaN for none
 */
public record PublishedTable(
    RunRevision revision, Map<String, Double> values, Map<String, Double> anchors) {
  /**
   * Reads the tables of the runs whose id is {@code wanted}. Each is whole, also while the job
   * writes on.
   */
  public static Map<String, PublishedTable> read(KafkaSettings kafka, Predicate<String> wanted) {
    var tables = new HashMap<String, PublishedTable>();
    try (var client = PipelineClient.connect(kafka)) {
      client
          .latestRevisions(wanted)
          .forEach(
              (id, revision) ->
                  tables.put(
                      id, new PublishedTable(revision, new LinkedHashMap<>(), new HashMap<>())));
      if (!tables.isEmpty()) {
        try (TopicReader<AssignmentRow> rows = client.assignments()) {
          rows.scanTo(
              client.endOffsets(Topic.ASSIGNMENTS),
              row -> {
                PublishedTable table = tables.get(row.value().id());
                if (table != null) {
                  table.take(row);
                }
              });
        }
      }
    }
    return tables;
  }

  private void take(Received<AssignmentRow> received) {
    AssignmentRow row = received.value();
    String sequence = received.headers().getOrDefault(Publication.SEQUENCE, "");
    // A row without the header is not the job's.
    if (!sequence.isEmpty()
        && sequence.length() < 19
        && sequence.chars().allMatch(Character::isDigit)
        && Long.parseLong(sequence) <= revision.sequence()) {
      values.compute(row.variable(), (variable, old) -> row.value());
      String anchor = received.headers().get(Publication.ANCHOR);
      if (anchor != null && Long.parseLong(sequence) > revision.anchorSequence()) {
        anchors.put(row.variable(), Double.valueOf(anchor));
      }
    }
  }

  public Result toResult() {
    return revision.toResult(values, StopReason.STANDING, "", List.of());
  }
}
