package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.jobs.JobSettings;

/**
 * Restores a committed savepoint that holds a half-done run of each mapping, on empty topics and at
 * another parallelism. It fails when the stored state, or the course of a run, changes. If users
 * may have savepoints of that state, give the new state a new version and keep reading the old.
 * Otherwise write the fixture anew:
 *
 * <pre>
 * mvn test -pl infra -am -Dtest=SavepointFixtureTest -Dsurefire.failIfNoSpecifiedTests=false -Dneurosa.regenerate
 * </pre>
 */
@ExtendWith(TestJob.Shared.class)
class SavepointFixtureTest {
  private static final Path FIXTURE = Path.of("src/test/resources/savepoints/1").toAbsolutePath();
  private static final List<Request> RUNS =
      Arrays.stream(Mapping.values()).map(SavepointFixtureTest::request).toList();

  /** The sources' state names the topics. */
  private final JobSettings settings =
      JobSettings.of(TestJob.freshSettings().kafka().withTopicPrefix("fixture"));

  @Test
  void restoredRunsEndAsInProcessAndKeepTheirIds() throws Exception {
    if (Boolean.getBoolean("neurosa.regenerate")) {
      regenerate();
    }
    try (var job = new TestJob(settings, 3, SavepointRestoreSettings.forPath(FIXTURE.toString()))) {
      long reuse = job.client.submit(Requests.small(RUNS.get(0).id()));
      assertThat(job.rejection(reuse).code()).isEqualTo(Rejection.Code.ID_REUSED);
      for (Request run : RUNS) {
        Requests.assertEqualsInProcessRun(job.result(run.id()), run);
      }
      job.awaitIdle();
    }
  }

  private void regenerate() throws Exception {
    try (var job = new TestJob(settings, 2)) {
      RUNS.forEach(job.client::submit);
      for (Request run : RUNS) {
        job.first(job.client.spikes(run.id()), spikes -> spikes.grant().round() >= 4);
      }
      Path savepoint = job.savepoint(FIXTURE.getParent());
      FileUtils.deleteDirectory(FIXTURE.toFile());
      Files.move(savepoint, FIXTURE);
      assertThat(TestJob.all(job.client.results()))
          .as("runs that ended too soon to be saved")
          .isEmpty();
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
