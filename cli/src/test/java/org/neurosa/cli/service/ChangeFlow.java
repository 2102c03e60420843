package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.neurosa.Change;
import org.neurosa.Result;
import org.neurosa.cli.Child;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.RunRevision;

/**
 * Sends changes to a standing run without a pause, while a test injects faults. Change {@code i}
 * adds {@code i} to an edge of a path, so the best cut of revision {@code r} is 1 + 2 + … + r, and
 * a change that was lost or applied twice shows in every later answer.
 */
final class ChangeFlow implements AutoCloseable {
  private static final int EDGES = 20;

  private final String id;
  private final PipelineClient client;
  private final AtomicInteger sent = new AtomicInteger();
  private final CompletableFuture<Void> sender;
  private volatile boolean flowing = true;

  ChangeFlow(Service service, String id) {
    this.id = id;
    service
        .client("submit --standing --queue --problem maxcut --pes 1 --sweeps 20 --id", id)
        .succeeded();
    client = PipelineClient.connect(KafkaSettings.of(service.server()));
    sender = CompletableFuture.runAsync(this::send, task -> new Thread(task).start());
  }

  private void send() {
    while (flowing) {
      int i = sent.get() + 1;
      try {
        var change =
            new ChangeRequest(
                id,
                Change.builder()
                    .changeId("c" + i)
                    .add("v" + i % EDGES, "v" + (i % EDGES + 1), i)
                    .build());
        client.submit(change);
        client.submit(change);
        sent.set(i);
        Thread.sleep(50);
      } catch (PipelineException brokerIsAway) {
        System.out.println("Change " + i + " is sent again: " + brokerIsAway.getMessage());
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  /** Ends the flow, and checks every answer that was published. */
  void assertEachChangeCountedOnce() throws Exception {
    stop();
    Child.await(
        "the last change",
        () ->
            client.latestRevisions(id::equals).values().stream()
                .anyMatch(last -> last.revision() == sent.get() && last.resting()));
    var answers = new ArrayList<RunRevision>();
    try (var revisions = client.revisions(id)) {
      revisions.scan(received -> answers.add(received.value()));
    }
    assertThat(answers).map(RunRevision::revision).isSorted().endsWith((long) sent.get());
    assertThat(answers)
        .map(RunRevision::sequence)
        .isEqualTo(LongStream.rangeClosed(1, answers.size()).boxed().toList());
    assertThat(answers)
        .allMatch(
            answer -> answer.objective() <= answer.revision() * (answer.revision() + 1) / 2.0);
    Result current = client.current(id).orElseThrow();
    assertThat(current.objective()).isEqualTo(sent.get() * (sent.get() + 1) / 2.0);
    for (int i = 1; i <= Math.min(EDGES, sent.get()); i++) {
      assertThat(side(current, i % EDGES)).isNotEqualTo(side(current, i % EDGES + 1));
    }
  }

  private static char side(Result result, int vertex) {
    return result.assignment().charAt(result.labels().indexOf("v" + vertex));
  }

  private void stop() {
    flowing = false;
    sender.join();
  }

  @Override
  public void close() {
    stop();
    try (client) {
      client.cancel(id);
    }
  }
}
