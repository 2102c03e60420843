package org.neurosa.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.report.Sample;
import org.neurosa.formats.ProblemText;

/** Another solver, run by the shell as one process a core. */
final class Peer {
  private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)";
  private static final Pattern OBJECTIVE = keyed("objective|cut|energy");
  private static final Pattern RATE = keyed("updates_per_ns");
  private static final Pattern ANY_NUMBER = Pattern.compile("(?<![\\w.])" + NUMBER);

  /** Only the end of a process's output is read. */
  private static final int TAIL_BYTES = 1 << 24;

  /** Time for a process to start and to read its file, on top of half the limit again. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  private final String script;
  private final Duration limit;
  private final int processes;
  private final Consumer<String> warnings;

  /** What the processes did together. A value that none of them printed is NaN. */
  record Answer(double objective, double updatesPerSecond, double seconds) {
    static final Answer NONE = new Answer(Double.NaN, Double.NaN, Double.NaN);
  }

  private record Launch(Process process, Path out, Path err) {}

  Peer(String command, Duration limit, int processes, Consumer<String> warnings) {
    // The shell gets a file's name only in a variable, so no name can be taken for a command.
    script =
        command
            .replaceAll("(['\"]?)\\{}\\1", "\"\\$NEUROSA_FILE\"")
            .replaceAll("(['\"]?)\\{json}\\1", "\"\\$NEUROSA_JSON\"")
            .replace("{seconds}", "${NEUROSA_SECONDS}")
            .replace("{seed}", "${NEUROSA_SEED}");
    this.limit = limit;
    this.processes = processes;
    this.warnings = warnings;
  }

  /** Runs the processes side by side. Each seed of the benchmark gives them seeds of their own. */
  Answer run(Instance instance, Problem problem, long seed, BooleanSupplier cancelled) {
    var launches = new ArrayList<Launch>();
    Path json = null;
    try {
      json = Files.createTempFile("neurosa-peer", ".json");
      if (script.contains("NEUROSA_JSON")) {
        Files.writeString(json, ProblemText.of(problem));
      }
      long start = System.nanoTime();
      for (int i = 0; i < processes; i++) {
        launches.add(launch(instance.file(), json, (seed - 1) * processes + i + 1));
      }
      long allowed = limit.toMillis() * 3 / 2 + GRACE.toMillis();
      for (Launch launch : launches) {
        while (!launch.process().waitFor(20, TimeUnit.MILLISECONDS)) {
          if (cancelled.getAsBoolean() || (System.nanoTime() - start) / 1_000_000 > allowed) {
            break;
          }
        }
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      var outputs = new ArrayList<String>();
      for (int i = 0; i < processes && !cancelled.getAsBoolean(); i++) {
        outputs.add(collect(launches.get(i), instance.name()));
      }
      Sample objectives = Sample.of(outputs, Peer::objective);
      double rate = 1e9 * Sample.of(outputs, output -> last(RATE, output)).sum();
      return new Answer(
          problem.sense() == Sense.MAX ? objectives.max() : objectives.min(), rate, seconds);
    } catch (IOException e) {
      throw new UncheckedIOException("the peer could not be run", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Answer.NONE;
    } finally {
      if (json != null) {
        json.toFile().delete();
      }
      for (Launch launch : launches) {
        kill(launch.process());
        launch.out().toFile().delete();
        launch.err().toFile().delete();
      }
    }
  }

  private Launch launch(Path file, Path json, long seed) throws IOException {
    Path out = Files.createTempFile("neurosa-peer", ".out");
    Path err = Files.createTempFile("neurosa-peer", ".err");
    var builder = new ProcessBuilder("sh", "-c", script);
    builder
        .environment()
        .putAll(
            Map.of(
                "NEUROSA_FILE", file.toAbsolutePath().toString(),
                "NEUROSA_JSON", json.toString(),
                "NEUROSA_SECONDS", Text.number((double) limit.toMillis() / 1000),
                "NEUROSA_SEED", Long.toString(seed)));
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
    return new Launch(process, out, err);
  }

  /** Returns the output that counts: none if the process failed. */
  private String collect(Launch launch, String instance) throws IOException {
    Process process = launch.process();
    if (process.isAlive()) {
      kill(process);
      warnings.accept("the peer overran its time on " + instance + ", and was killed");
    } else if (process.exitValue() != 0) {
      String cause = tail(launch.err()).strip().lines().reduce("", (earlier, later) -> later);
      if (process.exitValue() == 126 || process.exitValue() == 127) {
        throw new InvalidInputException("the --peer command cannot be run: " + cause + ".");
      }
      warnings.accept(
          "the peer failed on " + instance + " with status " + process.exitValue() + ". " + cause);
      return "";
    }
    String output = tail(launch.out());
    if (Double.isNaN(objective(output))) {
      warnings.accept("the peer printed no objective for " + instance);
    }
    return output;
  }

  private static void kill(Process process) {
    if (process.isAlive()) {
      // Once the shell is gone, its children can no longer be found.
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static String tail(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Math.max(0, Files.size(file) - TAIL_BYTES));
      return new String(in.readNBytes(TAIL_BYTES), UTF_8);
    }
  }

  /** Returns the last objective that is named as one, or else the last number but the rate. */
  static double objective(String output) {
    double named = last(OBJECTIVE, output);
    return Double.isNaN(named) ? last(ANY_NUMBER, RATE.matcher(output).replaceAll("")) : named;
  }

  private static Pattern keyed(String keys) {
    return Pattern.compile("(?i)\\b(?:" + keys + ")\"? *[=:] *" + NUMBER);
  }

  private static double last(Pattern pattern, String output) {
    return pattern
        .matcher(output)
        .results()
        .reduce((earlier, later) -> later)
        .map(match -> Double.parseDouble(match.group(1)))
        .filter(Double::isFinite)
        .orElse(Double.NaN);
  }
}
