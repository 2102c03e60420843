package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the examples as a user would: outside the checkout, against installed artifacts. */
class ExamplesIT {
  @TempDir static Path dir;

  /** The scratch repository borrows everything from the user's, except NeuroSA itself. */
  @BeforeAll
  static void installIntoAScratchRepository() throws Exception {
    Path own = Path.of(System.getProperty("maven.repository"));
    linkAllBut("org", own, dir.resolve("repository"));
    linkAllBut("neurosa", own.resolve("org"), dir.resolve("repository/org"));
    String version = System.getProperty("neurosa.version");

    install(Child.ROOT.resolve("pom.xml"), Child.ROOT);
    for (String name : List.of("highs", "engine")) {
      Path module = Child.ROOT.resolve(name);
      install(module.resolve("target/neurosa-" + name + "-" + version + ".jar"), module);
    }
  }

  /** JUnit would warn of each link that it deletes. */
  @AfterAll
  static void removeTheLinks() throws IOException {
    try (Stream<Path> entries = Files.walk(dir.resolve("repository"), 2)) {
      for (Path link : entries.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  @Test
  void aSeparateProjectSolvesAKnapsack() throws Exception {
    // The five ways to pack exactly 10 kg are worth 35, 40, 60, 67 and 67.
    assertThat(runExample("java")).contains("best so far", "value of 67.0");
  }

  @Test
  void aUsersOwnFlinkJobCallsTheSolver() throws Exception {
    assertThat(runExample("flink")).contains("Monday: 9-12 12-14 14-17", "Tuesday: 9-16");
  }

  private static String runExample(String name) throws Exception {
    Child.run(dir, "cp -R", Child.ROOT.resolve("examples").resolve(name), dir).succeeded();
    return maven("-f", dir.resolve(name), "compile exec:exec").out();
  }

  private static void install(Path file, Path module) throws Exception {
    maven(
        "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file",
        List.of("-Dfile=" + file, "-DpomFile=" + module.resolve("pom.xml")));
  }

  private static Outcome maven(Object... words) throws Exception {
    return Child.run(
            dir,
            Map.of("MAVEN_OPTS", "-XX:TieredStopAtLevel=1"),
            Path.of(System.getProperty("maven.home"), "bin", "mvn"),
            List.of("-q", "-B", "-Dmaven.repo.local=" + dir.resolve("repository")),
            Outcome.words(words))
        .succeeded();
  }

  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.filter(path -> !path.endsWith(name)).toList()) {
        Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
      }
    }
  }
}
