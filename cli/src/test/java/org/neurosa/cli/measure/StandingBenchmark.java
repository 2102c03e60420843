package org.neurosa.cli.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Solver;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunRevision;

/**
 * Takes the figures of standing runs, through Kafka and Flink. {@code infra/measure-standing}
 * starts it.
 */
public final class StandingBenchmark {
  private static final List<String> ROWS =
      List.of(
          "resting",
          "latency",
          "throughput",
          "churn",
          "g55",
          "bitcoin",
          "large",
          "placement",
          "couriers",
          "neighbours");
  private static final int BATCH = 100;
  private static final int POINTS = 10;
  private static final int PART_SECONDS = 20;

  private final MeasuredService service;
  private final Path data;
  private final Random random = new Random(1);

  private StandingBenchmark(MeasuredService service, Path data) {
    this.service = service;
    this.data = data;
  }

  /** Takes the command, the folder with the public data, and the rows, or none for all. */
  public static void main(String[] arguments) throws Exception {
    List<String> rows =
        arguments.length > 2 ? List.of(arguments).subList(2, arguments.length) : ROWS;
    if (!ROWS.containsAll(rows)) {
      System.err.println("The rows are: " + String.join(" ", ROWS));
      System.exit(2);
    }
    try (var service = new MeasuredService(arguments[0])) {
      var benchmark = new StandingBenchmark(service, Path.of(arguments[1]));
      for (String row : rows) {
        switch (row) {
          case "resting" -> benchmark.resting();
          case "latency" -> benchmark.latency(10_000);
          case "large" -> benchmark.latency(1_000_000);
          case "throughput" -> benchmark.throughput();
          case "churn" -> benchmark.churn();
          case "g55" -> benchmark.g55();
          case "placement" -> new AssignmentBenchmark(service).placement();
          case "couriers" ->
              IntStream.of(0, 2).forEach(busy -> new AssignmentBenchmark(service).couriers(busy));
          case "neighbours" -> new NeighbourBenchmark(service, benchmark::graph).run();
          default -> benchmark.bitcoin();
        }
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  /** Returns a Gset file of a random graph with mean degree 6 and weights of ±1. */
  private String graph(int nodes) {
    var text = new StringBuilder(nodes + " " + 3 * nodes + "\n");
    for (int edge = 0; edge < 3 * nodes; edge++) {
      int u = random.nextInt(nodes);
      text.append(1 + u)
          .append(' ')
          .append(1 + (u + 1 + random.nextInt(nodes - 1)) % nodes)
          .append(random.nextBoolean() ? " 1\n" : " -1\n");
    }
    return text.toString();
  }

  /**
   * Sets a random edge, and a thousand changes later removes it, so that the graph keeps its size.
   */
  private Supplier<ChangeBuilder> oneEdgeChanges(int nodes) {
    var added = new ArrayDeque<List<String>>();
    return () -> {
      if (added.size() >= 1000) {
        List<String> old = added.remove();
        return Change.builder().remove(old.get(0), old.get(1));
      }
      added.add(List.of("" + (1 + random.nextInt(nodes)), "" + (1 + random.nextInt(nodes))));
      return Change.builder()
          .set(added.getLast().get(0), added.getLast().get(1), random.nextBoolean() ? 1 : -1);
    };
  }

  static double quantile(double[] values, double share) {
    return Arrays.stream(values).sorted().toArray()[(int) (share * (values.length - 1))];
  }

  private void latency(int nodes) {
    try (var run =
        service
        .new Run(
            "latency" + nodes,
            graph(nodes),
            Options.defaults().withTimeLimit(Duration.ofSeconds(3)))) {
      run.awaitRest();
      Supplier<ChangeBuilder> changes = oneEdgeChanges(nodes);
      // A new service is still compiling its code, so the figures come in parts.
      for (int from = 0; from < 3 * PART_SECONDS; from += PART_SECONDS) {
        double[] millis = run.latencies(100, PART_SECONDS, changes);
        print(
            "%,d variables, 100 changes a second, from %d s on: median %.0f ms, 99%% within %.0f ms, at most %.0f ms",
            nodes, from, quantile(millis, 0.5), quantile(millis, 0.99), quantile(millis, 1));
      }
    }
  }

  private void throughput() {
    try (var run = service.new Run("throughput", graph(10_000), Options.defaults())) {
      double[] millis = run.latencies(5000, 60, oneEdgeChanges(10_000));
      int part = millis.length / 6;
      print(
          "5,000 changes a second for a minute: the median lag in each 10 s is %s ms",
          IntStream.range(0, 6)
              .mapToObj(
                  i ->
                      Math.round(
                          quantile(Arrays.copyOfRange(millis, i * part, (i + 1) * part), 0.5)))
              .toList());
    }
  }

  private void resting() throws InterruptedException {
    // A first run has the code compiled that an idle service would otherwise be spared.
    try (var first =
        service
        .new Run("first", graph(1000), Options.defaults().withTimeLimit(Duration.ofSeconds(1)))) {
      first.awaitRest();
    }
    // For about a minute, the JVM still compiles the code that an idle service runs.
    Thread.sleep(60_000);
    double idle = service.cpuShare(20);
    List<String> ids = IntStream.range(0, 100).mapToObj(i -> "resting" + i).toList();
    ids.forEach(
        id ->
            service.client.submit(
                new Request(
                    id,
                    ProblemData.of(graph(1000)),
                    Options.defaults().withTimeLimit(Duration.ofMillis(100)),
                    true)));
    while (service.client.latestRevisions(ids::contains).values().stream()
            .filter(RunRevision::resting)
            .count()
        < ids.size()) {
      Thread.sleep(500);
    }
    Thread.sleep(20_000);
    print(
        "100 resting runs of 1,000 variables: %.1f%% of a core, and %.1f%% with none",
        100 * service.cpuShare(20), 100 * idle);
    ids.forEach(service.client::cancel);
  }

  /** Each change adds a variable with a new name and three edges, and removes the oldest. */
  private void churn() throws IOException, InterruptedException {
    int size = 10_000;
    try (var run =
        service.new Run("churn", "", Options.defaults().withTimeLimit(Duration.ofMillis(100)))) {
      for (int next = 1; next <= 1_000_000; next++) {
        ChangeBuilder change = Change.builder().remove("v" + (next - size));
        for (int edge = 0; edge < 3; edge++) {
          change.set("v" + next, "v" + Math.max(1, next - 1 - random.nextInt(size - 1)), 1);
        }
        run.send(change);
        if (next % 250_000 == 0) {
          run.awaitRest();
          run.follow(Duration.ofSeconds(6));
          print(
              "%,d changes at %,d variables: %.1f MB of live heap, a checkpoint of %.2f MB",
              next,
              run.latest.variables(),
              service.liveHeapMegabytes(),
              service.checkpointMegabytes());
        }
      }
    }
  }

  private static double fresh(Map<List<String>, Double> edges, int seconds) {
    ProblemBuilder problem = Problem.builder(ProblemKind.MAXCUT);
    edges.forEach((ends, weight) -> problem.term(ends.get(0), ends.get(1), weight));
    return new Solver(Options.defaults().withTimeLimit(Duration.ofSeconds(seconds)).withSeed(1))
        .solve(problem.build())
        .objective();
  }

  private static List<String> pair(Object a, Object b) {
    return Stream.of(a, b).map(String::valueOf).sorted().toList();
  }

  /** Half of the changed edges go, and as many new ones come. */
  private void g55() throws IOException {
    String text = Files.readString(data.resolve("gset/G55.txt"));
    var edges = new LinkedHashMap<List<String>, Double>();
    text.lines()
        .skip(1)
        .map(line -> line.strip().split(" +", -1))
        .forEach(edge -> edges.put(pair(edge[0], edge[1]), Double.valueOf(edge[2])));
    var order = new ArrayList<>(edges.keySet());
    Collections.shuffle(order, random);
    ChangeBuilder change = Change.builder();
    for (List<String> gone : order.subList(0, (order.size() + 199) / 200)) {
      int u = random.nextInt(5000);
      List<String> added = pair(1 + u, 1 + (u + 1 + random.nextInt(4999)) % 5000);
      edges.remove(gone);
      edges.put(added, 1.0);
      change.remove(gone.get(0), gone.get(1)).set(added.get(0), added.get(1), 1);
    }
    double reference = fresh(edges, 10);
    try (var run = service.new Run("g55", text, Options.defaults())) {
      run.awaitRest();
      run.send(change);
      run.follow(Duration.ofSeconds(2));
      print(
          "G55, 2 s after 1%% of its edges changed: %.0f in revision %d, and %.0f from a fresh 10 s run: %.3f%% behind",
          run.latest.objective(),
          run.latest.revision(),
          reference,
          100 * (1 - run.latest.objective() / reference));
    }
  }

  /**
   * A rating adds its negative to an edge. Each batch waits for its first answer, and each of the
   * points for 1 s more.
   */
  private void bitcoin() throws IOException {
    List<String[]> ratings;
    try (var in =
        new GZIPInputStream(Files.newInputStream(data.resolve("temporal/bitcoin-otc.csv.gz")))) {
      ratings =
          new String(in.readAllBytes(), UTF_8).lines().map(line -> line.split(",", -1)).toList();
    }
    int batches = (ratings.size() + BATCH - 1) / BATCH;
    var edges = new LinkedHashMap<List<String>, Double>();
    var changes = new ArrayList<ChangeBuilder>();
    var references = new HashMap<Integer, Double>();
    for (int batch = 0; batch < batches; batch++) {
      changes.add(Change.builder());
      for (String[] rating :
          ratings.subList(batch * BATCH, Math.min(ratings.size(), (batch + 1) * BATCH))) {
        edges.merge(pair(rating[0], rating[1]), -Double.parseDouble(rating[2]), Double::sum);
        changes.get(batch).add(rating[0], rating[1], -Double.parseDouble(rating[2]));
      }
      if ((batch + 1) * POINTS / batches > references.size()) {
        references.put(batch, fresh(edges, 2));
      }
    }
    for (double moveCost : new double[] {0, 1, 5}) {
      try (var run =
          service.new Run("bitcoin" + moveCost, "", Options.defaults().withMoveCost(moveCost))) {
        var gaps = new ArrayList<String>();
        for (int batch = 0; batch < batches; batch++) {
          run.send(changes.get(batch));
          run.awaitAnswer();
          if (references.containsKey(batch)) {
            run.follow(Duration.ofSeconds(1));
            gaps.add(
                String.format(
                    Locale.ROOT,
                    "%.2f",
                    100 * (1 - run.latest.objective() / references.get(batch))));
          }
        }
        print(
            "Bitcoin OTC, move cost %.0f: %,d moves, a last cut of %.0f; %% behind a fresh 2 s run at each point: %s",
            moveCost, run.moves, run.latest.objective(), String.join(" ", gaps));
      }
    }
  }
}
