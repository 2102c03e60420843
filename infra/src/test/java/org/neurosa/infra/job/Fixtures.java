package org.neurosa.infra.job;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens what a release wrote. */
final class Fixtures {
  private Fixtures() {}

  static void unzip(Path archive, Path directory) throws IOException {
    try (var zip = FileSystems.newFileSystem(archive);
        var files = Files.walk(zip.getPath("/"))) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, directory.resolve(file.toString().substring(1)));
      }
    }
  }
}
