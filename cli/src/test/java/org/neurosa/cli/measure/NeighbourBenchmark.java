package org.neurosa.cli.measure;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.Options;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.reading.ReadOptions;

/** Times a tiny request and a small change, again and again, beside the heaviest legal work. */
final class NeighbourBenchmark {
  private static final String TRIANGLE = "a b 1\nb c 2\nc a 1";
  private static final Options BRIEF = Options.defaults().withSweeps(10);
  private static final int ENTRIES = 90_000;
  private static final Duration AFTERMATH = Duration.ofSeconds(4);

  private final MeasuredService service;
  private final IntFunction<String> graphs;
  private int requests;

  /** Takes what makes a graph of so many nodes. */
  NeighbourBenchmark(MeasuredService service, IntFunction<String> graphs) {
    this.service = service;
    this.graphs = graphs;
  }

  void run() throws InterruptedException {
    beside("a new service", () -> LockSupport.parkNanos(AFTERMATH.toNanos()));
    beside("a soft clause of 90,000 literals", this::longClause);
    String small = graphs.apply(ENTRIES);
    beside("90,000 pins on a colouring", () -> pins(small));
    String large = graphs.apply(500_000);
    beside(
        "eight requests of " + large.length() / 1_000_000 + " MB",
        () -> solve("many", 8, large, Options.defaults().withSweeps(2)));
    String huge = graphs.apply(1_000_000);
    beside(
        "a run of 1,000,000 nodes, for 20 s",
        () -> solve("long", 1, huge, Options.defaults().withTimeLimit(Duration.ofSeconds(20))));
    beside("the first answer of a standing run of 1,000,000 nodes", () -> firstAnswer(huge));
  }

  private void longClause() {
    try (var run =
        service
        .new Run(
            "clause",
            new ProblemData("", ReadOptions.of(ProblemKind.SAT)),
            Options.defaults(),
            false)) {
      run.send(
          Change.builder()
              .softClause(
                  "long",
                  5,
                  IntStream.range(0, ENTRIES).mapToObj(v -> "v" + v).toArray(String[]::new)));
      run.awaitAnswer();
      run.follow(AFTERMATH);
    }
  }

  private void pins(String graph) {
    try (var run =
        service
        .new Run(
            "pins",
            new ProblemData(graph, ReadOptions.of(ProblemKind.COLOURING)),
            Options.defaults(),
            false)) {
      ChangeBuilder pins = Change.builder();
      IntStream.range(1, ENTRIES).forEach(v -> pins.fix("" + v, v));
      run.send(pins);
      run.awaitAnswer();
      run.follow(AFTERMATH);
    }
  }

  private void firstAnswer(String graph) {
    try (var run = service.new Run("first", graph, Options.defaults().withSweeps(2).withPes(1))) {
      run.follow(AFTERMATH);
    }
  }

  private void solve(String prefix, int count, String graph, Options options) {
    List<TopicReader<Result>> results =
        IntStream.range(0, count)
            .mapToObj(i -> service.client.results(prefix + i).skipToEnd())
            .toList();
    IntStream.range(0, count)
        .forEach(
            i -> service.client.submit(new Request(prefix + i, ProblemData.of(graph), options)));
    for (TopicReader<Result> result : results) {
      try (result) {
        await(result);
      }
    }
  }

  private static void await(TopicReader<Result> result) {
    long end = System.nanoTime() + Duration.ofMinutes(5).toNanos();
    while (result.poll(Duration.ofMillis(50)).isEmpty()) {
      if (System.nanoTime() > end) {
        throw new IllegalStateException("no result has come");
      }
    }
  }

  private void beside(String what, Runnable load) throws InterruptedException {
    DoubleStream.Builder tiny = DoubleStream.builder();
    DoubleStream.Builder small = DoubleStream.builder();
    try (var run = service.new Run("small" + requests, TRIANGLE, BRIEF)) {
      var work = CompletableFuture.runAsync(load, task -> new Thread(task).start());
      for (; !work.isDone(); Thread.sleep(200)) {
        String id = "tiny" + requests++;
        try (var result = service.client.results(id).skipToEnd()) {
          long start = System.nanoTime();
          service.client.submit(new Request(id, ProblemData.of(TRIANGLE), BRIEF));
          await(result);
          tiny.add((System.nanoTime() - start) / 1e6);
        }
        long between = System.nanoTime();
        run.send(Change.builder().add("a", "c", 1));
        run.awaitAnswer();

        small.add((System.nanoTime() - between) / 1e6);
      }
      work.join();
    }
    StandingBenchmark.print(
        "Beside %s: a tiny request %s; a small change %s", what, describe(tiny), describe(small));
  }

  private static String describe(DoubleStream.Builder samples) {
    double[] millis = samples.build().toArray();
    return String.format(
        Locale.ROOT,
        "%.0f ms in the median of %d, and at most %.0f ms",
        StandingBenchmark.quantile(millis, 0.5),
        millis.length,
        StandingBenchmark.quantile(millis, 1));
  }
}
