package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.cli.Child;

/** The script with which the Compose file starts its JobManager. */
class ResumeJobTest {
  @TempDir Path dir;

  @Test
  void theNewestCompleteCheckpointIsPassedOn() throws Exception {
    assertThat(command()).isEqualTo("run job");
    for (String checkpoint : List.of("b/chk-9", "a/chk-10", "c/chk-2")) {
      Files.createFile(Files.createDirectories(dir.resolve(checkpoint)).resolve("_metadata"));
    }
    Files.createDirectories(dir.resolve("a/chk-11"));
    assertThat(command()).isEqualTo("run --fromSavepoint file:" + dir.resolve("a/chk-10") + " job");
    assertThat(dir.resolve("a/chk-10/_metadata")).exists();
    assertThat(dir.resolve("b/chk-9")).doesNotExist();
  }

  private String command() throws Exception {
    Path script = Child.ROOT.resolve("infra/resume-job");
    return Child.run(dir, script, dir, "echo run job").succeeded().out().strip();
  }
}
