package example;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solver;

/** Packs exactly 10 kg of the most valuable items, as a QUBO. */
public final class Knapsack {
  private record Item(String name, int kilograms, int value) {}

  private static final int CAPACITY = 10;
  private static final int PENALTY = 100;
  private static final List<Item> ITEMS =
      List.of(
          new Item("tent", 5, 30),
          new Item("stove", 3, 14),
          new Item("rope", 2, 16),
          new Item("camera", 1, 9),
          new Item("water", 4, 28),
          new Item("books", 6, 12));

  public static void main(String[] args) {
    // Maximise: value - PENALTY * (kilograms - CAPACITY)^2, multiplied out.
    ProblemBuilder builder = Problem.builder(ProblemKind.QUBO).maximize();
    builder.offset(-PENALTY * CAPACITY * CAPACITY);
    for (int i = 0; i < ITEMS.size(); i++) {
      Item item = ITEMS.get(i);
      int load = item.kilograms();
      builder.linear(item.name(), item.value() - PENALTY * load * (load - 2 * CAPACITY));
      for (Item other : ITEMS.subList(0, i)) {
        builder.term(item.name(), other.name(), -2 * PENALTY * load * other.kilograms());
      }
    }
    Problem problem = builder.build();

    Options options = Options.defaults().withSweeps(2000).withTimeLimit(Duration.ofMinutes(1));
    Result result =
        new Solver(options.withSeed(1))
            .onGain(snapshot -> System.out.println("best so far: " + snapshot.objective()))
            .solve(problem);

    var packed = new ArrayList<String>();
    for (int v = 0; v < problem.variables(); v++) {
      if (result.assignment().charAt(v) == '1') {
        packed.add(problem.label(v));
      }
    }
    System.out.println("pack " + packed + " for a value of " + result.objective());
  }
}
