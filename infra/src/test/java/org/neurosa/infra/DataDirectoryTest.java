package org.neurosa.infra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.InvalidInputException;

class DataDirectoryTest {
  @TempDir Path root;

  @Test
  void aDirectoryWithOtherFilesIsRefusedAndLeftAlone() throws IOException {
    Path notes = touch("tmp/notes.txt");
    assertThatThrownBy(() -> DataDirectory.open(root, "a"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("holds other files");
    assertThat(notes).exists();
    assertThat(root.toFile().list()).containsExactly("tmp");
  }

  @Test
  void anotherVersionOrPipelineIsRefused() throws IOException {
    DataDirectory.open(root, "pipeline a").close();
    assertThatThrownBy(() -> DataDirectory.open(root, "pipeline b"))
        .hasMessageContaining("belongs to pipeline a, not to pipeline b");
    Files.writeString(root.resolve("VERSION"), "neurosa data directory, version 2\npipeline a\n");
    assertThatThrownBy(() -> DataDirectory.open(root, "pipeline a"))
        .hasMessageContaining("the release that made it");
  }

  @Test
  void whatACrashLeftInTheScratchDirectoryIsDeleted() throws IOException {
    DataDirectory.open(root, "a").close();
    Path stray = touch("tmp/left-by-a-crash");
    DataDirectory.open(root, "a").close();
    assertThat(stray).doesNotExist();
  }

  private Path touch(String name) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.createFile(root.resolve(name));
  }
}
