package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.cli.Outcome.neurosa;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.neurosa.cli.Child;
import org.neurosa.cli.Outcome;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.records.RunSnapshot;

/** A running pipeline, as its clients see it. */
record Service(String server) {
  /** Three PEs fit no parallelism that the tests use. */
  private static final String RUN = "--seed 7 --pes 3";

  Outcome client(Object... words) {
    return neurosa(Outcome.words(words), "--bootstrap-server", server);
  }

  /** Starts a run that outlasts any fault, however fast the machine is. */
  void startEndless(String id) {
    client("submit", Child.TORUS, RUN, "--queue --time-limit none --id", id).succeeded();
  }

  /** Waits until a run, which is going now, gets past a round. Returns the round that it is in. */
  long awaitRoundAfter(String id, long round) throws Exception {
    long since = System.currentTimeMillis();
    long[] reached = {-1};
    Child.await(
        id + " to pass round " + round,
        () -> {
          try (var client = PipelineClient.connect(KafkaSettings.of(server));
              var snapshots = client.snapshots(id).skipToEnd()) {
            for (var news : snapshots.poll(Duration.ofSeconds(3))) {
              RunSnapshot latest = news.value();
              reached[0] = news.timestamp() < since ? -1 : latest.snapshot().round();
            }
          } catch (PipelineException notBackYet) {
            return false;
          }
          return reached[0] > round;
        });
    return reached[0];
  }

  /**
   * Injects a fault into an open run, while changes flow to a standing one, and prints how long the
   * run took to get back to its round.
   */
  void survive(String id, String fault, Fault action) throws Exception {
    try (var flow = new ChangeFlow(this, "standing-" + fault.replace(' ', '-'))) {
      long round = awaitRoundAfter(id, 0);
      long start = System.nanoTime();
      action.inject();
      // Snapshots that were on their way when the fault struck must not count.
      awaitRoundAfter(id, awaitRoundAfter(id, round));
      System.out.printf("Recovered from %s in %.1f s%n", fault, (System.nanoTime() - start) / 1e9);
      flow.assertEachChangeCountedOnce();
    }
  }

  /** Ends a run, and checks that its one result is what --local makes of the same work. */
  void assertOneResultAsLocal(String id) {
    client("cancel", id).succeeded();
    JsonNode result = client("result --json", id).succeeded().json();
    String sweeps = result.get("sweeps").asText();
    JsonNode local = neurosa("solve --local --json", Child.TORUS, RUN, "--sweeps", sweeps).json();
    for (String field : List.of("assignment", "objective", "round", "foundAtRound", "updates")) {
      assertThat(result.get(field)).as(field).isEqualTo(local.get(field));
    }
    assertThat(resultIds()).containsOnlyOnce(id);
  }

  List<String> resultIds() {
    var ids = new ArrayList<String>();
    try (var client = PipelineClient.connect(KafkaSettings.of(server));
        var results = client.results()) {
      results.scan(result -> ids.add(result.value().id()));
    }
    return ids;
  }

  interface Fault {
    void inject() throws Exception;
  }
}
