package org.neurosa.engine.kernel;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.IsingModel;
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

/** Updates per nanosecond of each kernel, halfway through an anneal. Run it with -Pjmh. */
@State(Scope.Thread)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class KernelBenchmark {
  private static final int NEURONS = 2500;

  @Param({"torus", "signed", "8", "16", "32", "dense", "plain"})
  public String network;

  private final Random random = new Random(1);
  private Kernel kernel;

  @Setup
  public void build() {
    Problem problem =
        switch (network) {
          case "torus" -> Instances.torus(50, 1);
          case "8" -> weighted(3);
          case "16" -> weighted(500);
          case "32" -> weighted(1_000_000);
          case "dense" -> Instances.signed(NEURONS, 1, 1);
          default -> Instances.signed(NEURONS, 20.0 / NEURONS, 1);
        };
    IsingModel model = Instances.model(problem);
    var integers = new IntegerNetwork(model.renumbered(Batches.order(model, new int[NEURONS])));
    kernel =
        network.equals("plain")
            ? new PlainKernel(integers, "")
            : Kernels.create(integers, KernelChoice.FASTEST);
    kernel.load(random.longs(NEURONS).toArray());
    kernel.setThresholds(Temperatures.of(model).from(0.5).hot() / integers.unit(), 0);
  }

  private Problem weighted(int size) {
    return Instances.random(
        ProblemKind.MAXCUT, NEURONS, 20.0 / NEURONS, random, () -> random.nextInt(1, size + 1));
  }

  @Benchmark
  @OperationsPerInvocation(NEURONS * Kernel.LANES)
  public void sweep() {
    kernel.sweep(random.nextLong(), 0, NEURONS);
  }
}
