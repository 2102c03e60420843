package org.neurosa.jobs.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Random;
import org.apache.flink.core.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockFilesTest {
  @TempDir java.nio.file.Path directory;

  private BlockFiles files(String root, String job) {
    return new BlockFiles(new Path(directory.resolve(root).toUri()), job, 2, Runnable::run);
  }

  private static String checkpoint(BlockFiles files, long number, byte[] block) {
    files.begin(number);
    String reference = files.find(block, () -> block);
    files.completed(number);
    return reference;
  }

  private static byte[] block(int seed) {
    byte[] bytes = new byte[10_000];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  @Test
  void unchangedBlockIsWrittenOnceAndOutlivesEveryCheckpointThatNamesIt() throws IOException {
    BlockFiles files = files("root", "job");
    byte[] resting = block(1);
    assertThat(checkpoint(files, 1, resting)).isEmpty();
    String reference = checkpoint(files, 2, resting);
    for (int number = 3; number <= 9; number++) {
      assertThat(checkpoint(files, number, resting)).isEqualTo(reference);
    }
    assertThat(directory.resolve("root/job/standing").toFile().list()).hasSize(1);

    // After a restart, checkpoint 9 is retained until two more are complete.
    BlockFiles restarted = files("root", "job");
    checkpoint(restarted, 10, block(2));
    assertThat(restarted.read(reference)).isEqualTo(resting);
    checkpoint(restarted, 11, block(3));
    checkpoint(restarted, 12, block(4));
    assertThat(directory.resolve("root/job/standing")).isEmptyDirectory();
  }

  @Test
  void anotherJobFindsABlockAfterAMoveAndNoticesDamage() throws IOException {
    BlockFiles files = files("root", "job");
    byte[] resting = block(1);
    checkpoint(files, 1, resting);
    String reference = checkpoint(files, 2, resting);
    assertThat(files("elsewhere", "next").read(reference)).isEqualTo(resting);
    Files.move(directory.resolve("root"), directory.resolve("moved"));
    assertThat(files("moved", "next").read(reference)).isEqualTo(resting);
    Files.write(directory.resolve("moved/job/standing").toFile().listFiles()[0].toPath(), block(2));
    assertThatThrownBy(() -> files("moved", "next").read(reference))
        .hasMessageContaining("damaged");
  }
}
