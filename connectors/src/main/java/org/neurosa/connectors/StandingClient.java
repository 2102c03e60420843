package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.connectors.records.AssignmentRow;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.engine.standing.Export;

/** Exports and forgets standing runs. */
public final class StandingClient {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final PipelineClient client;

  public StandingClient(PipelineClient client) {
    this.client = client;
  }

  /**
   * Returns a run's problem with all changes that were sent before this call.
   *
   * @throws InvalidInputException if no standing run of this id is open
   */
  public Export export(String id) {
    try (TopicReader<Feedback> pieces =
            client.feedback().withKeys(Feedback.Exported.keyOf(id)::equals).skipToEnd();
        TopicReader<Rejection> rejections = client.rejections().withKeys(id::equals).skipToEnd()) {
      long request = client.send(new Command.Export(id), Map.of());
      var bytes = new ByteArrayOutputStream();
      int next = 0;
      for (long heardAt = System.nanoTime(); System.nanoTime() - heardAt < PATIENCE.toNanos(); ) {
        for (Received<Feedback> received : pieces.poll(POLL)) {
          if (received.value() instanceof Feedback.Exported piece && piece.request() == request) {
            heardAt = System.nanoTime();
            // A job that has restarted sends all pieces again.
            if (piece.index() == 0) {
              bytes.reset();
              next = 0;
            }
            if (piece.index() == next) {
              bytes.writeBytes(piece.bytes());
              if (++next == piece.count()) {
                return Export.fromBytes(bytes.toByteArray());
              }
            }
          }
        }
        for (Received<Rejection> rejection : rejections.poll(Duration.ZERO)) {
          if (rejection.value().offset() == request) {
            throw new InvalidInputException(rejection.value().message());
          }
        }
      }
    }
    throw new PipelineException(
        "the job has not sent the problem of '"
            + id
            + "' within a minute. Check that it is running.");
  }

  /**
   * Removes an ended run's revision and rows from the tables, and returns the number of rows. Its
   * result stays.
   *
   * @throws InvalidInputException unless a standing run of this id has ended
   */
  public int forget(String id) {
    var results = new ArrayList<Result>();
    try (TopicReader<Result> reader = client.results(id)) {
      reader.scan(received -> results.add(received.value()));
    }
    if (results.stream().allMatch(result -> result.revision() == null)) {
      throw new InvalidInputException(
          "no standing run has ended under the id '" + id + "'. Cancel it first.");
    }
    var variables = new LinkedHashSet<String>();
    try (TopicReader<AssignmentRow> rows = client.assignments()) {
      rows.scan(
          received -> {
            AssignmentRow row = received.value();
            if (row.id().equals(id) && row.value() != null) {
              variables.add(row.variable());
            } else if (row.id().equals(id)) {
              variables.remove(row.variable());
            }
          });
    }
    // The revision goes first, so that no reader takes what is left of the rows for its answer.
    client.erase(Topic.REVISIONS, wire -> List.of(id.getBytes(UTF_8)));
    client.erase(
        Topic.ASSIGNMENTS,
        wire ->
            variables.stream()
                .map(
                    variable ->
                        wire.writeAssignmentKey(new AssignmentRow(id, variable, null).key()))
                .toList());
    return variables.size();
  }
}
