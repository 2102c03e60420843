package org.neurosa.cli.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.neurosa.ChangeBuilder;
import org.neurosa.Options;
import org.neurosa.ProblemKind;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.AssignmentRow;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.reading.ReadOptions;

/** A real {@code neurosa up} in a process of its own, with what a benchmark asks of it. */
final class MeasuredService implements AutoCloseable {
  final PipelineClient client;
  private final Path directory = Files.createTempDirectory("neurosa-measure");
  private final Process process;

  MeasuredService(String neurosa) throws IOException {
    var builder =
        new ProcessBuilder(
            neurosa, "up", "--data-dir", directory.toString(), "--kafka-port", "0", "--port", "0");
    // Without this flag, the collector leaves some dead space that would count as live heap.
    builder
        .environment()
        .merge("JAVA_OPTS", "-XX:MarkSweepAlwaysCompactCount=1", (given, own) -> own + " " + given);
    process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    String ready =
        process
            .inputReader(UTF_8)
            .lines()
            .filter(line -> line.startsWith("ready"))
            .findFirst()
            .orElseThrow();
    client =
        PipelineClient.connect(KafkaSettings.of(ready.replaceFirst(".*Kafka at ([^,]*),.*", "$1")));
  }

  /** A standing run, and the answers that have come for it. */
  final class Run implements AutoCloseable {
    private final String id;
    private final TopicReader<RunRevision> revisions;
    private final TopicReader<AssignmentRow> rows;
    private final Queue<AssignmentRow> unread = new ArrayDeque<>();

    /** The values of the latest answer, if they are followed. */
    final Map<String, Double> table = new HashMap<>();

    private long sent;
    RunRevision latest;
    long moves;

    Run(String id, String graph, Options options) {
      this(id, new ProblemData(graph, ReadOptions.of(ProblemKind.MAXCUT)), options, false);
    }

    Run(String id, ProblemData data, Options options, boolean followsValues) {
      this.id = id;
      revisions = client.revisions(id).skipToEnd();
      rows = followsValues ? client.assignments().skipToEnd() : null;
      client.submit(new Request(id, data, options, true));
      await(first -> true);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost change leaves its answer overdue.
    void send(ChangeBuilder change) {
      client.stream(new ChangeRequest(id, change.changeId("c" + ++sent).build()));
    }

    void poll(Duration timeout) {
      for (Received<RunRevision> received : revisions.poll(timeout)) {
        latest = received.value();
        moves += latest.moved();
        for (int left = rows == null ? 0 : latest.rows(); left > 0; left--) {
          while (unread.isEmpty()) {
            rows.poll(timeout).stream()
                .map(Received::value)
                .filter(row -> row.id().equals(id))
                .forEach(unread::add);
          }
          AssignmentRow row = unread.remove();
          table.compute(row.variable(), (variable, old) -> row.value());
        }
      }
    }

    void await(Predicate<RunRevision> wanted) {
      for (long end = System.nanoTime() + Duration.ofMinutes(3).toNanos();
          latest == null || !wanted.test(latest);
          poll(Duration.ofMillis(100))) {
        if (System.nanoTime() > end) {
          throw new IllegalStateException("no answer came for " + id + "; the latest is " + latest);
        }
      }
    }

    void awaitAnswer() {
      await(answer -> answer.revision() == sent);
    }

    void awaitRest() {
      await(answer -> answer.revision() == sent && answer.resting());
    }

    void follow(Duration time) {
      for (long end = System.nanoTime() + time.toNanos(); System.nanoTime() < end; ) {
        poll(Duration.ofMillis(5));
      }
    }

    /**
     * Sends changes at a steady rate, and returns the milliseconds from each one's due time to its
     * committed answer.
     */
    double[] latencies(int perSecond, int seconds, Supplier<ChangeBuilder> changes) {
      double[] millis = new double[perSecond * seconds];
      long first = sent;
      long start = System.nanoTime();
      double pause = 1e9 / perSecond;
      var sender =
          CompletableFuture.runAsync(
              () -> {
                for (int i = 0; i < millis.length; i++) {
                  for (long due = start + (long) (i * pause); System.nanoTime() < due; ) {
                    LockSupport.parkNanos(Math.max(1_000_000, due - System.nanoTime()));
                  }
                  send(changes.get());
                }
              },
              task -> new Thread(task).start());
      for (int answered = 0; answered < millis.length; ) {
        long next = first + answered + 1;
        await(answer -> answer.revision() >= next);
        for (; first + answered < latest.revision(); answered++) {
          millis[answered] = (System.nanoTime() - start - answered * pause) / 1e6;
        }
      }
      sender.join();
      return millis;
    }

    @Override
    public void close() {
      revisions.close();
      if (rows != null) {
        rows.close();
      }
      client.cancel(id);
    }
  }

  /** Returns the share of one core that the service uses over some seconds. */
  double cpuShare(int seconds) throws InterruptedException {
    Duration before = process.info().totalCpuDuration().orElseThrow();
    Thread.sleep(1000L * seconds);
    return process.info().totalCpuDuration().orElseThrow().minus(before).toMillis()
        / (1000.0 * seconds);
  }

  double liveHeapMegabytes() throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    try (var lines =
        new ProcessBuilder(jcmd, Long.toString(process.pid()), "GC.class_histogram")
            .start()
            .inputReader(UTF_8)) {
      return Long.parseLong(
              lines
                  .lines()
                  .filter(line -> line.startsWith("Total"))
                  .findFirst()
                  .orElseThrow()
                  .split(" +", -1)[2])
          / 0x1p20;
    }
  }

  /** Uses {@link File}, which does not mind that Flink deletes files meanwhile. */
  double checkpointMegabytes() {
    return list(directory.resolve("checkpoints").toFile())
            .flatMap(MeasuredService::list)
            .filter(folder -> new File(folder, "_metadata").exists())
            .max(Comparator.comparingLong(folder -> new File(folder, "_metadata").lastModified()))
            .stream()
            .flatMap(MeasuredService::list)
            .mapToLong(File::length)
            .sum()
        / 0x1p20;
  }

  private static Stream<File> list(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
  }

  @Override
  public void close() throws IOException {
    client.close();
    process.destroyForcibly().onExit().join();
    try (Stream<Path> files = Files.walk(directory)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    }
  }
}
