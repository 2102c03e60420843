package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.connectors.records.Request;
import org.neurosa.jobs.JobSettings;

/** Within one release, a savepoint does not change the course of a run. */
@ExtendWith(TestJob.Shared.class)
class SavepointTest {
  private final JobSettings settings = TestJob.freshSettings();

  @Test
  void restoredRunsContinueBitForBitAtAnotherParallelism(@TempDir Path directory) throws Exception {
    List<Request> runs = Arrays.stream(Mapping.values()).map(SavepointTest::request).toList();
    Path savepoint;
    try (var job = new TestJob(settings, 2)) {
      runs.forEach(job.client::submit);
      for (Request run : runs) {
        job.first(job.client.spikes(run.id()), spikes -> spikes.grant().round() >= 4);
      }
      savepoint = job.savepoint(directory);
      assertThat(TestJob.all(job.client.results())).as("ended too soon to be saved").isEmpty();
    }
    // What the first job wrote after the savepoint must not stand in for the second job's work.
    TestJob.deleteTopics(settings);
    try (var job =
        new TestJob(settings, 3, SavepointRestoreSettings.forPath(savepoint.toString()))) {
      for (Request run : runs) {
        Requests.assertEqualsInProcessRun(job.result(run.id()), run);
      }
      job.awaitIdle();
    }
  }

  /** Its plans go in pieces, and its rounds and merges are on other threads when the job stops. */
  @Test
  void largeRunContinuesBitForBitAfterAStopThatDrainsTheJob(@TempDir Path directory)
      throws Exception {
    var large =
        new Request(
            "large",
            Requests.torus(250),
            Options.defaults().withSeed(1).withPes(2).withSweeps(800));
    String savepoint;
    try (var job = new TestJob(settings, 2)) {
      job.client.submit(large);
      job.first(job.client.snapshots("large"), snapshot -> true);
      savepoint = job.stop(directory, true);
      assertThat(TestJob.all(job.client.results())).as("ended too soon to be saved").isEmpty();
    }
    try (var job = new TestJob(settings, 1, SavepointRestoreSettings.forPath(savepoint))) {
      Requests.assertEqualsInProcessRun(job.result("large"), large);
    }
  }

  /** Each run takes about a second, which is time enough to catch it in the middle. */
  private static Request request(Mapping mapping) {
    Options options = Options.defaults().withMapping(mapping).withSeed(1).withPes(2);
    return new Request(
        mapping.toString(),
        Requests.torus(10),
        switch (mapping) {
          case ENSEMBLE -> options.withSweeps(400_000);
          case PARTITIONED -> options.withSweeps(3000);
          case LOCKSTEP -> options.withSteps(200);
          case PAPER -> options.withSteps(30_000_000);
        });
  }
}
