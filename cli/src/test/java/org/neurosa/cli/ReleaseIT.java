package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The release archive, unpacked in a path with spaces and started through a link. */
class ReleaseIT {
  private static final String RUN = "--seed 5 --pes 2 --sweeps 200 --json";

  @TempDir static Path dir;
  private static Path home;
  private static Path neurosa;
  private static Path temporary;

  @BeforeAll
  static void unpack() throws Exception {
    String name = "neurosa-" + System.getProperty("neurosa.version");
    Path programs = Files.createDirectory(dir.resolve("my programs"));
    Path archive = Child.ROOT.resolve("cli/target/" + name + ".tar.gz");
    Child.run(dir, "tar -xzf", archive, "-C", programs).succeeded();
    home = programs.resolve(name);
    neurosa = Files.createSymbolicLink(dir.resolve("link"), home.resolve("bin/neurosa"));
    temporary = Files.createDirectory(dir.resolve("my temporary files"));
  }

  @Test
  void solveGivesTheLocalAnswerWithNoNoiseAndLeavesNothing() throws Exception {
    Outcome solved = Child.run(dir, withoutCache(), neurosa, "solve", Child.TORUS, RUN).succeeded();
    JsonNode local = Outcome.neurosa("solve --local", Child.TORUS, RUN).json();
    assertThat(solved.json().get("assignment")).isEqualTo(local.get("assignment"));
    assertThat(solved.err().lines())
        .allMatch(line -> line.matches("read .*|starting .*|.* best .*"));
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aSignalPrintsTheBestSoFar() throws Exception {
    // A shell makes its background jobs deaf to Ctrl-C, and this build may be one of them.
    boolean deaf = Child.run(dir, "bash", List.of("-c", "trap -p INT")).out().contains("INT");
    String endless = "solve --time-limit none --json --output best.json --monitor";
    try (Child solve = Child.start(dir, environment(), neurosa, endless, Child.TORUS)) {
      assertThat(solve.awaitOutput(" best ")).contains("monitor at http://127.0.0.1:");
      solve.signal(deaf ? "TERM" : "INT");
      Outcome stopped = solve.finish("");
      assertThat(stopped.status()).as(stopped.err()).isEqualTo(deaf ? 143 : 130);
      assertThat(stopped.json().get("stopReason").asText()).isEqualTo("CANCELLED");
    }
    Outcome.neurosa("verify", Child.TORUS, dir.resolve("best.json")).succeeded();
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void theVectorKernelRunsWithAndWithoutAClassArchiveEvenADamagedOne() throws Exception {
    Path cache = dir.resolve("own cache");
    assertVectorKernel(cache);
    assertVectorKernel(cache);
    try (Stream<Path> archives = Files.list(cache.resolve("neurosa"))) {
      List<Path> files = archives.toList();
      assertThat(files).hasSize(1);
      // The magic number of a static archive, which holds no state of a running JVM's compiler.
      assertThat(Files.readAllBytes(files.get(0))).startsWith(0xA2, 0xAB, 0x0B, 0xF0);
      Files.delete(files.get(0));
      Files.writeString(files.get(0), "not an archive");
    }
    assertVectorKernel(cache);
    assertVectorKernel(Files.createFile(dir.resolve("not a directory")));
  }

  @Test
  void tooSmallAHeapIsAClearError() throws Exception {
    Path large = dir.resolve("large.txt");
    Outcome.neurosa("generate torus --size 700 -o", large).succeeded();
    Outcome outcome =
        Child.run(dir, environment("JAVA_OPTS", "-Xmx48m"), neurosa, "solve --local", large);
    assertThat(outcome.status()).isNotZero();
    assertThat(outcome.err()).contains("error: ", "JAVA_OPTS=-Xmx").doesNotContain("\tat ");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pesThatFillTheHeapEndTheCommandWithOrWithoutASignal(boolean signalled) throws Exception {
    Path graph = dir.resolve("thousand.txt");
    Outcome.neurosa("generate random --nodes 1000 -o", graph).succeeded();
    Map<String, String> small = environment("JAVA_OPTS", "-Xmx96m");
    String command = "solve --local --pes 1024 --time-limit none";
    try (Child solve = Child.start(dir, small, neurosa, command, graph)) {
      solve.awaitOutput("read ");
      if (signalled) {
        Thread.sleep(300);
        ProcessHandle.of(solve.pid()).ifPresent(ProcessHandle::destroy);
      }
      Outcome ended = solve.finish("");
      assertThat(ended.err()).doesNotContain("\tat ");
      if (!signalled || ended.status() != 143) {
        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.err()).contains("out of memory", "JAVA_OPTS=-Xmx");
      }
    }
  }

  @Test
  void aMissingOrOldJavaIsNamed() throws Exception {
    Path jdk = dir.resolve("old jdk");
    Map<String, String> environment = environment("JAVA_HOME", jdk.toString());
    Child.run(dir, environment, neurosa, "--version").failed(1, "no java", "Java 17 or newer");
    Files.createDirectories(jdk.resolve("bin"));
    assertThat(Files.createFile(jdk.resolve("bin/java")).toFile().setExecutable(true)).isTrue();
    Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"1.8.0_402\"\n");
    Child.run(dir, environment, neurosa, "--version").failed(1, "is Java 8", "Java 17 or newer");
  }

  @Test
  void itHoldsCompletionTheJobAndEveryLibrarysLicence() throws Exception {
    Path completion = home.resolve("completion/neurosa.bash");
    Child.run(dir, "bash -n", completion).succeeded();
    assertThat(completion).content().contains("submit", "--time-limit");
    assertThat(home.resolve("neurosa-job.jar")).isNotEmptyFile();
    assertThat(home.resolve("LICENSE")).content().contains("Apache License");
    String licences = Files.readString(home.resolve("licenses/THIRD-PARTY.txt"));
    assertThat(licences).doesNotContain("Unknown license");
    assertThat(home.resolve("lib").toFile().list())
        .filteredOn(jar -> !jar.startsWith("neurosa-"))
        .isNotEmpty()
        .allSatisfy(
            jar -> assertThat(licences.replace(':', '-')).contains(jar.replace(".jar", "")));
  }

  private static void assertVectorKernel(Path cache) throws Exception {
    Map<String, String> environment = environment("XDG_CACHE_HOME", cache.toString());
    try (Child solve = Child.start(dir, environment, neurosa, "solve --local -", RUN)) {
      Outcome outcome = solve.finish("3 3\n1 2 2\n2 3 30\n1 3 11\n").succeeded();
      assertThat(outcome.json().get("objective").asDouble()).isEqualTo(41);
      assertThat(outcome.json().get("kernel").asText()).startsWith("vector");
      assertThat(outcome.err()).startsWith("read stdin").doesNotContainIgnoringCase("warning");
    }
  }

  /** Saving the class-data archive of a pipeline takes 20 s, and the build has done that once. */
  private static Map<String, String> withoutCache() {
    return environment("XDG_CACHE_HOME", "/dev/null");
  }

  private static Map<String, String> environment() {
    String cache = dir.resolve("my cache").toString();
    return Map.of("TMPDIR", temporary.toString(), "XDG_CACHE_HOME", cache, "NEUROSA_KERNEL", "");
  }

  private static Map<String, String> environment(String name, String value) {
    var all = new HashMap<>(environment());
    all.put(name, value);
    return all;
  }
}
