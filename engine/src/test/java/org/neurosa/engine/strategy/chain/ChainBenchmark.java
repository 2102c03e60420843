package org.neurosa.engine.strategy.chain;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.neurosa.Constrained;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.ChainNetwork;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PermutationNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.strategy.chain.partition.CutAnnealer;
import org.neurosa.engine.strategy.chain.partition.EvictionWalk;
import org.neurosa.engine.strategy.chain.permutation.ExchangeAnnealer;
import org.neurosa.engine.strategy.chain.permutation.ExchangeTabu;
import org.neurosa.engine.strategy.chain.rows.RowAnnealer;
import org.neurosa.engine.strategy.chain.rows.SwapWalk;
import org.neurosa.engine.strategy.chain.rows.WeightingWalk;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Each chain's counted work and its proposals, per microsecond. The work should be near 1,000, or
 * else a portfolio shares time unevenly. Run it with -Pjmh.
 */
@State(Scope.Thread)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ChainBenchmark {
  private static final int WORK = 1_000_000;

  @Param({"rows", "swaps", "plain swaps", "weighting", "exchange", "tabu", "eviction", "cut"})
  public String name;

  private Chain chain;
  private double temperature;

  /** JMH reports these fields as rates. */
  @AuxCounters
  @State(Scope.Thread)
  public static class Counters {
    public long proposals;
  }

  @Setup
  public void build() {
    var setting =
        new Chain.Setting(
            new RandomStream(1),
            0,
            name.startsWith("plain") ? KernelChoice.PLAIN : KernelChoice.FASTEST);
    chain =
        (switch (name) {
              case "rows" -> RowAnnealer.suiting(knapsack(), setting);
              case "weighting" ->
                  WeightingWalk.suiting(
                      network(Constrained.random(ProblemKind.SAT, 2000, 1)), setting);
              case "exchange" ->
                  ExchangeAnnealer.suiting(
                      network(Constrained.random(ProblemKind.QAP, 100, 1)), setting);
              case "tabu" ->
                  ExchangeTabu.suiting(
                      network(Constrained.random(ProblemKind.QAP, 100, 1)), setting);
              case "eviction" ->
                  EvictionWalk.suiting(
                      network(Constrained.random(ProblemKind.COLOURING, 500, 1)), setting);
              case "cut" ->
                  CutAnnealer.suiting(
                      network(Constrained.random(ProblemKind.KCUT, 500, 1)), setting);
              default -> SwapWalk.suiting(knapsack(), setting);
            })
            .orElseThrow();
    ChainNetwork network = chain.network();
    int[] start = new int[network.neurons()];
    Arrays.setAll(start, p -> network instanceof PermutationNetwork ? p : p % 4 / 3);
    chain.learn(start, Score.WORST);
    chain.startEpoch(false, 1000L * WORK);
    temperature = network.temperatures().from(0.4).hot();
  }

  private static Network network(Problem problem) {
    return Formulation.of(problem.kind()).encode(problem, Pins.NONE).networks().get(0);
  }

  private static Network knapsack() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(250).maximize();
    for (int r = 0; r < 30; r++) {
      Polynomial.Builder load = Polynomial.builder();
      for (int item = 0; item < 250; item++) {
        int use = random.nextInt(1, 1000);
        load.add(use, item);
        builder.linear(item, use + random.nextInt(1000));
      }
      builder.row(Row.atMost("r" + r, load.build(), 30_000));
    }
    return network(builder.build());
  }

  @Benchmark
  @OperationsPerInvocation(WORK)
  public void work(Counters counters) {
    chain.run(temperature, WORK);
    counters.proposals += chain.takeTally().proposals();
  }
}
