package org.neurosa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process that a test has started. Closing it ends it, and those that it started. */
public final class Child implements AutoCloseable {
  public static final Path ROOT = Path.of(System.getProperty("neurosa.root"));
  public static final Path NEUROSA = ROOT.resolve("neurosa");
  public static final Path TORUS = ROOT.resolve("examples/torus.txt");

  /** Far more than anything takes, even on a busy machine. */
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  private final Process process;
  private final Path out;
  private final Path err;

  private Child(Path directory, Map<String, String> environment, Object... words)
      throws IOException {
    out = Files.createTempFile(directory, "out", ".log");
    err = Files.createTempFile(directory, "err", ".log");
    var builder = new ProcessBuilder(Outcome.words(words)).directory(directory.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  public static Child start(Path directory, Map<String, String> environment, Object... words)
      throws IOException {
    return new Child(directory, environment, words);
  }

  public static Outcome run(Path directory, Object... words) throws Exception {
    return run(directory, Map.of(), words);
  }

  public static Outcome run(Path directory, Map<String, String> environment, Object... words)
      throws Exception {
    try (Child child = start(directory, environment, words)) {
      return child.finish("");
    }
  }

  /** Skips the test unless a command succeeds; under CI, fails it. */
  public static void require(String what, Path directory, Object... probe) throws Exception {
    boolean present;
    try {
      present = run(directory, probe).status() == 0;
    } catch (IOException notInstalled) {
      present = false;
    }
    assertThat(present || System.getenv("CI") == null).as("CI must install " + what).isTrue();
    if (!present) {
      System.err.println("Skipped a test, because " + what + " is not installed.");
    }
    assumeTrue(present, what + " is not installed");
  }

  public static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertThat(System.nanoTime()).as("the wait for " + what).isLessThan(deadline);
      Thread.sleep(50);
    }
  }

  /** Waits until the process has printed {@code text}, and returns all that it has printed. */
  public String awaitOutput(String text) throws Exception {
    await(text, () -> !process.isAlive() || (read(out) + read(err)).contains(text));
    assertThat(read(out) + read(err)).contains(text);
    return read(out) + read(err);
  }

  public long pid() {
    return process.pid();
  }

  public void signal(String name) throws Exception {
    run(out.getParent(), "bash -c", List.of("kill -" + name + " " + process.pid())).succeeded();
  }

  /** Sends the rest of standard input, and waits for the end. */
  public Outcome finish(String input) throws Exception {
    try (var in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(read(err)).isTrue();
    return new Outcome(process.exitValue(), read(out), read(err));
  }

  /** Does what {@code kill -9} does. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
