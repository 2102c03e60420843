package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When {@code ./neurosa} builds. A script stands in for Maven, and hands it this build's jars. */
class LauncherIT {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo built >> "$BUILDS"
      cat > /dev/null
      echo "what Maven says"
      [ -f pom.xml ] && [ ! -f broken ] || exit 1
      sleep 1
      mkdir -p cli/target && cp "$BUILT/neurosa.jar" cli/target
      [ -e cli/target/lib ] || ln -s "$BUILT/lib" cli/target/lib
      """;

  @TempDir Path dir;
  private Path checkout;
  private Path link;
  private Map<String, String> environment;

  @BeforeEach
  void makeACheckout() throws Exception {
    checkout = dir.resolve("my checkout");
    Files.createDirectories(checkout.resolve("cli/src/main"));
    Files.createDirectories(checkout.resolve("cli/src/release/bin"));
    for (String file : Outcome.words("neurosa pom.xml cli/pom.xml cli/src/release/bin/neurosa")) {
      Files.copy(
          Child.ROOT.resolve(file), checkout.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
    }
    link = Files.createSymbolicLink(dir.resolve("link"), checkout.resolve("neurosa"));
    assertThat(Files.writeString(dir.resolve("mvn"), MAVEN).toFile().setExecutable(true)).isTrue();
    environment =
        Map.of(
            "PATH", dir + File.pathSeparator + System.getenv("PATH"),
            "BUILDS", dir.resolve("builds").toString(),
            "BUILT", Child.ROOT.resolve("cli/target").toString());
  }

  @Test
  void twoAtOnceBuildOnceAndAChangedSourceBuildsAgain() throws Exception {
    Child.require("flock", dir, "flock --version");
    try (Child one = Child.start(dir, environment, link, "--version");
        Child other = Child.start(dir, environment, link, "solve --local --json --sweeps 9 -")) {
      assertThat(other.finish("2 1\n1 2 5\n").json().get("objective").asDouble()).isEqualTo(5);
      assertThat(one.finish("").succeeded().out()).matches("neurosa \\S+\\R");
    }
    assertThat(dir.resolve("builds")).content().hasLineCount(1);
    Path source = Files.createFile(checkout.resolve("cli/src/main/New.java"));
    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
    Child.run(dir, environment, link, "--version").succeeded();
    assertThat(dir.resolve("builds")).content().hasLineCount(2);
  }

  @Test
  void aFailedBuildShowsWhy() throws Exception {
    Files.createFile(checkout.resolve("broken"));
    Child.run(dir, environment, link, "--version").failed(1, "what Maven says", "build failed");
  }
}
