package org.neurosa.infra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointsTest {
  private static final LogEnds EARLY = new LogEnds(5, 2, 2);
  private static final LogEnds LATE = new LogEnds(8, 4, 4);

  @TempDir Path root;

  @Test
  void withoutSealsTheNewestCompleteCheckpointIsTrusted() throws IOException {
    write("one", 9);
    Path newest = write("two", 10);
    Path unfinished = write("three", 11);
    Files.delete(unfinished.resolve("_metadata"));
    assertThat(choose(LATE, 7).checkpoint()).contains(newest);
    assertThat(unfinished).doesNotExist();
  }

  @Test
  void aCheckpointThatMayNotHaveReachedTheDiskIsPassedOverInSilence() throws IOException {
    Path sealed = seal(1, EARLY);
    Path unsealed = write("job", 2);
    Checkpoints.Start start = choose(LATE, 0);
    assertThat(start.checkpoint()).contains(sealed);
    assertThat(start.warnings()).isEmpty();
    assertThat(unsealed).doesNotExist();
  }

  @Test
  void checkpointsThatOutranTheSealsAreUsedUnlessTheLogIsCutBack() throws IOException {
    FileUtils.deleteDirectory(seal(1, LATE).toFile());
    Path unsealed = write("job", 3);
    assertThat(choose(LATE, 0)).isEqualTo(new Checkpoints.Start(Optional.of(unsealed), List.of()));
    assertThat(choose(EARLY, 0).checkpoint()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut", "zeroed", "missing", "gone"})
  void aDamagedCheckpointIsNamedAndTheOlderOneServes(String damage) throws IOException {
    Path older = seal(1, EARLY);
    Path newer = seal(2, LATE);
    Path state = newer.resolve("state");
    switch (damage) {
      case "cut" -> Files.writeString(state, "sp");
      case "zeroed" -> Files.write(state, new byte[(int) Files.size(state)]);
      case "missing" -> Files.delete(state);
      default -> FileUtils.deleteDirectory(newer.toFile());
    }
    Checkpoints.Start start = choose(LATE, 0);
    assertThat(start.checkpoint()).contains(older);
    assertThat(start.warnings()).first().asString().contains(newer + " cannot be used: its file");
    assertThat(choose(LATE, 0).warnings()).as("at the next start").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"7, 4, 4, 1", "8, 3, 4, 1", "8, 4, 3, 1", "8, 1, 4, 0", "8, 4, 4, 2", "9, 9, 9, 2"})
  void noCheckpointThatIsAheadOfTheLogIsUsed(long requests, long results, long rejected, int number)
      throws IOException {
    seal(1, EARLY);
    seal(2, LATE);
    assertThat(choose(new LogEnds(requests, results, rejected), 0).checkpoint())
        .isEqualTo(Optional.of(root.resolve("job/chk-" + number)).filter(any -> number > 0));
  }

  @Test
  void noFallbackGivesUpARunWhoseRequestHasExpired() throws IOException {
    Path only = seal(1, LATE);
    Files.delete(only.resolve("state"));
    assertThatThrownBy(() -> choose(LATE, 3))
        .hasMessageContainingAll("state is missing", "Restore a backup, or delete " + root);
    assertThat(only).exists();
  }

  @Test
  void onlyTwoCheckpointsAreKept() throws IOException {
    Path inherited = write("earlier", 1);
    seal(2, EARLY);
    assertThat(inherited).exists();
    seal(3, EARLY);
    seal(4, LATE);
    assertThat(inherited).doesNotExist();
    assertThat(root.resolve("job").toFile().list())
        .containsExactlyInAnyOrder("chk-3", "chk-3.seal", "chk-4", "chk-4.seal");
  }

  private Checkpoints.Start choose(LogEnds log, long firstRequest) throws IOException {
    return new Checkpoints(root).choose(log, firstRequest);
  }

  private Path seal(int number, LogEnds ends) throws IOException {
    Path checkpoint = write("job", number);
    new Checkpoints(root).seal("job", () -> ends);
    return checkpoint;
  }

  private Path write(String job, int number) throws IOException {
    Path checkpoint = Files.createDirectories(root.resolve(job).resolve("chk-" + number));
    Files.writeString(checkpoint.resolve("state"), "spins");
    Files.writeString(checkpoint.resolve("_metadata"), "offsets");
    return checkpoint;
  }
}
