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

/** The latest answer of a standing run, as the two compacted topics hold it. */
public record PublishedTable(RunRevision revision, Map<String, Integer> values) {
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
                  tables.put(id, new PublishedTable(revision, new LinkedHashMap<>())));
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
    }
  }

  public Result toResult() {
    return revision.toResult(values, StopReason.STANDING, "", List.of());
  }
}
