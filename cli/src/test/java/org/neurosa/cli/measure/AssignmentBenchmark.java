package org.neurosa.cli.measure;

import static org.neurosa.cli.measure.StandingBenchmark.print;
import static org.neurosa.cli.measure.StandingBenchmark.quantile;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.Options;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Row;
import org.neurosa.Solver;
import org.neurosa.Status;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.formats.ProblemText;
import org.neurosa.schemas.RecordEncoding;

/** The figures of re-planning: workloads on nodes, and orders for couriers. */
final class AssignmentBenchmark {
  private static final int WORKLOADS = 1000;
  private static final int NODES = 50;
  private static final int CPUS = 104;
  private static final int ORDERS = 240;
  private static final int COURIERS = 100;
  private static final int BAGS = 4;
  private static final int NEAREST = 12;
  private static final double MOVE_COST = 1;
  private static final Options OPTIONS = Options.defaults().withMoveCost(MOVE_COST);

  private final MeasuredService service;
  private final Random random = new Random(1);

  /** Something to assign, with its size and its cost in each place that may take it. */
  private record Item(String name, int size, Map<Integer, Double> costs) {
    String in(int place) {
      return name + "_in_" + place;
    }

    ChangeBuilder arrive(ChangeBuilder change) {
      change.row(name, 1, 1);
      costs.forEach(
          (place, cost) ->
              change
                  .set(in(place), cost)
                  .setTerm(name, in(place), 1)
                  .setTerm("place" + place, in(place), size));
      return change;
    }

    ChangeBuilder leave(ChangeBuilder change) {
      costs.keySet().forEach(place -> change.remove(in(place)));
      return change.removeRow(name);
    }

    int place(Map<String, Double> table) {
      return costs.keySet().stream()
          .filter(place -> table.getOrDefault(in(place), 0.0) == 1)
          .findFirst()
          .orElse(-1);
    }
  }

  AssignmentBenchmark(MeasuredService service) {
    this.service = service;
  }

  /** Returns the model, with the cost of leaving an anchor in its objective. */
  private static Problem model(
      Collection<Item> items, int places, int room, Map<String, Double> anchor) {
    ProblemBuilder model = Problem.builder(ProblemKind.MODEL);
    List<Polynomial.Builder> loads = Stream.generate(Polynomial::builder).limit(places).toList();
    for (Item item : items) {
      Polynomial.Builder one = Polynomial.builder();
      item.costs.forEach(
          (place, cost) -> {
            int v = model.variable(item.in(place));
            Double home = anchor.get(item.in(place));
            model
                .linear(v, cost + (home == null ? 0 : MOVE_COST * (1 - 2 * home)))
                .offset(home == null ? 0 : MOVE_COST * home);
            one.add(1, v);
            loads.get(place).add(item.size, v);
          });
      model.row(Row.equalTo(item.name, one.build(), 1));
    }
    for (int place = 0; place < places; place++) {
      model.row(Row.atMost("place" + place, loads.get(place).build(), room));
    }
    return model.build();
  }

  private MeasuredService.Run start(String id, Collection<Item> items, int places, int room) {
    var data = ProblemData.of(ProblemText.of(model(items, places, room, Map.of())));
    var run = service.new Run(id, data, OPTIONS, true);
    run.awaitRest();
    return run;
  }

  /** Workloads of 1 to 8 CPUs fill the nodes to about 87%. */
  private Item workload(int number) {
    int size = 1 + random.nextInt(8);
    var costs = new TreeMap<Integer, Double>();
    IntStream.range(0, NODES)
        .forEach(
            node -> costs.put(node, size * (10 + Math.floor(node / 5.0)) + random.nextInt(20)));
    return new Item("w" + number, size, costs);
  }

  private static long moved(List<Item> items, Map<String, Double> before, Map<String, Double> now) {
    return items.stream().filter(item -> item.place(before) != item.place(now)).count();
  }

  private static double millisToFeasible(MeasuredService.Run run, ChangeBuilder change) {
    long start = System.nanoTime();
    run.send(change);
    run.awaitAnswer();
    run.await(answer -> answer.feasible() || answer.resting());
    return run.latest.feasible() ? (System.nanoTime() - start) / 1e6 : Double.POSITIVE_INFINITY;
  }

  void placement() {
    var items = new ArrayList<>(IntStream.range(0, WORKLOADS).mapToObj(this::workload).toList());
    try (var run = start("placement", items, NODES, CPUS)) {
      Map<String, Double> before = Map.copyOf(run.table);
      double cost = run.latest.objective();
      long[] moved = new long[2];
      for (int undone = 0; undone < 2; undone++) {
        ChangeBuilder change = Change.builder();
        for (int node = 0; node < 10; node++) {
          change.rowUpper("place" + node, undone == 1 ? CPUS : CPUS / 10);
        }
        run.send(change);
        run.awaitRest();
        moved[undone] = moved(items, before, run.table);
      }
      print(
          "A typo in ten nodes' capacity moves %d of %d workloads; %d stay moved after its undo, and the cost goes from %.0f to %.0f",
          moved[0], WORKLOADS, moved[1], cost, run.latest.objective());

      double[] millis = new double[50];
      int bytes = 0;
      for (int i = 0; i < millis.length; i++) {
        run.send(items.remove(0).leave(Change.builder()));
        run.follow(Duration.ofMillis(250));
        items.add(workload(WORKLOADS + i));
        ChangeBuilder arrival = items.get(WORKLOADS - 1).arrive(Change.builder());
        bytes = new ChangeRequest("placement", arrival.build()).encode(RecordEncoding.JSON).length;
        millis[i] = millisToFeasible(run, arrival);
        run.follow(Duration.ofMillis(250));
      }
      print(
          "An arrival that all %d nodes may take is %,d bytes, and feasible in a median of %.0f ms, at most %.0f ms",
          NODES, bytes, quantile(millis, 0.5), quantile(millis, 1));

      double[] halved = new double[10];
      for (int node = 0; node < halved.length; node++) {
        halved[node] = millisToFeasible(run, Change.builder().rowUpper("place" + node, CPUS / 2.0));
        run.follow(Duration.ofSeconds(1));
        run.send(Change.builder().rowUpper("place" + node, CPUS));
        run.follow(Duration.ofSeconds(1));
      }
      print(
          "A node's capacity is halved: feasible in %.0f to %.0f ms",
          quantile(halved, 0), quantile(halved, 1));
    }
  }

  /** Orders crowd towards the middle of the town, and each may go to its nearest couriers. */
  private Item order(int number, double[][] couriers) {
    double x = 50 + 18 * random.nextGaussian();
    double y = 50 + 18 * random.nextGaussian();
    IntToDoubleFunction distance =
        courier -> Math.hypot(couriers[courier][0] - x, couriers[courier][1] - y);
    var costs = new TreeMap<Integer, Double>();
    IntStream.range(0, COURIERS)
        .boxed()
        .sorted(Comparator.comparingDouble(distance::applyAsDouble))
        .limit(NEAREST)
        .forEach(
            courier -> costs.put(courier, Math.rint(10 * distance.applyAsDouble(courier)) / 10));
    return new Item("o" + number, 1, costs);
  }

  /** One revision: the answer before its event, and the one that stood when the next came. */
  private record Sample(
      List<Item> orders,
      Map<String, Integer> pins,
      Map<String, Double> anchor,
      Map<String, Double> answer) {
    /** Returns the share by which the answer misses the proven optimum, both with their moves. */
    double gap() {
      Problem model = model(orders, COURIERS, BAGS, anchor);
      double[] values =
          model.labels().stream().mapToDouble(label -> answer.getOrDefault(label, 0.0)).toArray();
      Result best =
          new Solver(Options.defaults().withFixedValues(pins).withTimeLimit(Duration.ofMinutes(1)))
              .solve(model);
      if (best.status() != Status.OPTIMAL) {
        throw new IllegalStateException(
            "a revision has no proven optimum, but is " + best.status());
      }
      return model.violations(values).isEmpty()
          ? 1 - best.objective() / model.objective(values)
          : 1;
    }
  }

  /** In turn, an order comes, one is picked up and so pinned, and one is delivered. */
  void couriers(int busyThreads) {
    double[][] couriers =
        Stream.generate(() -> random.doubles(2, 0, 100).toArray())
            .limit(COURIERS)
            .toArray(double[][]::new);
    var orders =
        new ArrayList<>(IntStream.range(0, ORDERS).mapToObj(i -> order(i, couriers)).toList());
    var pins = new LinkedHashMap<String, Integer>();
    var samples = new ArrayList<Sample>();
    var busy = new AtomicBoolean(true);
    try (var run = start("couriers" + busyThreads, orders, COURIERS, BAGS)) {
      for (int i = 0; i < busyThreads; i++) {
        new Thread(
                () -> {
                  while (busy.get()) {
                    Thread.onSpinWait();
                  }
                })
            .start();
      }
      for (int event = 0; event < 600; event++) {
        Map<String, Double> anchor = Map.copyOf(run.table);
        ChangeBuilder change = Change.builder();
        Item next = orders.get(pins.size());
        if (event % 3 == 0) {
          orders.add(order(ORDERS + event, couriers));
          orders.get(orders.size() - 1).arrive(change);
        } else if (event % 3 == 1 && next.place(anchor) >= 0) {
          pins.put(next.in(next.place(anchor)), 1);
          change.fix(next.in(next.place(anchor)), 1);
        } else if (pins.size() > ORDERS / 10) {
          pins.remove(pins.keySet().iterator().next());
          orders.remove(0).leave(change);
        }
        run.send(change);
        run.follow(Duration.ofMillis(100));
        if (event % 10 == 9) {
          samples.add(
              new Sample(List.copyOf(orders), Map.copyOf(pins), anchor, Map.copyOf(run.table)));
        }
      }
    } finally {
      busy.set(false);
    }
    double[] gaps = samples.stream().mapToDouble(Sample::gap).toArray();
    print(
        "Couriers at 10 events a second, beside %d busy threads: a median of %.2f%% above the optimum with the same cost of moves, 90%% within %.2f%%",
        busyThreads, 100 * quantile(gaps, 0.5), 100 * quantile(gaps, 0.9));
  }
}
