package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.jobs.JobSettings;

/**
 * Restores a savepoint that 0.1.0 wrote, on empty topics and at another parallelism. It is never
 * written anew. A later engine may search afresh from a run's best state.
 */
@ExtendWith(TestJob.Shared.class)
class SavepointFixtureTest {
  private static final Path FIXTURE = Path.of("src/test/resources/savepoints/1").toAbsolutePath();

  /** The sources' state names the topics. */
  private final JobSettings settings =
      JobSettings.of(TestJob.freshSettings().kafka().withTopicPrefix("fixture"));

  @Test
  void restoredRunsReachTheirLimitsAndKeepTheirIds() throws Exception {
    try (var job = new TestJob(settings, 3, SavepointRestoreSettings.forPath(FIXTURE.toString()))) {
      long reuse = job.client.submit(Requests.small("ensemble"));
      assertThat(job.rejection(reuse).code()).isEqualTo(Rejection.Code.ID_REUSED);
      for (String id : List.of("ensemble", "partitioned", "lockstep", "paper")) {
        Result result = job.result(id);
        assertThat(result.stopReason()).as(result.message()).isEqualTo(StopReason.WORK_LIMIT);
        assertThat(result.objective())
            .isEqualTo(Requests.cut(Requests.torus(10).text(), result.assignment()));
      }
      job.awaitIdle();
    }
  }
}
