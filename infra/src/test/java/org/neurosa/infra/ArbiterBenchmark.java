package org.neurosa.infra;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.LocalLoop;
import org.neurosa.engine.run.Planner;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;

/**
 * Times the arbiter alone: it records the bursts of a real run, and plays them to a fresh arbiter.
 * The time includes decoding bursts and encoding grants. Arguments: FILE SWEEPS PES...
 */
public final class ArbiterBenchmark {
  private static final long WARM_UP_NANOS = 2_000_000_000L;

  private ArbiterBenchmark() {}

  public static void main(String[] args) {
    byte[] content = ProblemText.load(Path.of(args[0]));
    Problem problem = ProblemReader.read(args[0], content, ReadOptions.DEFAULTS).problem();
    Options options = Options.defaults().withSweeps(Long.parseLong(args[1]));
    System.out.println("PEs  rounds  arbiter ms/round (mean, median, max)  one PE ms/round");
    for (int i = 2; i < args.length; i++) {
      measure(Planner.plan(0, "benchmark", problem, options, 1, Integer.parseInt(args[i])));
    }
  }

  private static void measure(Planner.Plans plans) {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    var bursts = new ArrayList<byte[]>();
    var recorder =
        new LocalLoop.Observer() {
          @Override
          public void onSnapshot(Snapshot snapshot, boolean gained) {}

          @Override
          public void onBurst(Burst burst) {
            bursts.add(burst.toBytes());
          }
        };
    long before = system.getProcessCpuTime();
    Result result = new LocalLoop(plans, recorder).run(() -> false);
    double peMillis = (system.getProcessCpuTime() - before) / 1e6 / bursts.size();
    double[] millis;
    long start = cpuNanos();
    do {
      millis = replay(plans.arbiter(), bursts, result);
    } while (cpuNanos() - start < WARM_UP_NANOS);
    Arrays.sort(millis);
    System.out.printf(
        "%3d  %6d  %16.3f %9.3f %9.3f  %15.1f%n",
        result.pes(),
        millis.length,
        Arrays.stream(millis).average().orElseThrow(),
        millis[millis.length / 2],
        millis[millis.length - 1],
        peMillis);
  }

  private static double[] replay(Plan plan, List<byte[]> bursts, Result expected) {
    double[] millis = new double[(int) expected.round() + 1];
    var arbiter = new Arbiter();
    for (byte[] bytes : bursts) {
      long start = cpuNanos();
      Burst burst = Burst.fromBytes(bytes);
      arbiter.receive(burst);
      Arbiter.Decision decision = arbiter.decide(plan, 0);
      Spikes last = null;
      byte[] encoded = null;
      for (Grant grant : decision.grants()) {
        var spikes = new Spikes(plan.id(), plan.pes(), grant);
        encoded = last == null ? spikes.encode() : spikes.encodeAfter(last, encoded);
        last = spikes;
      }
      millis[(int) Math.min(burst.round(), expected.round())] += (cpuNanos() - start) / 1e6;
      if (decision.result() != null
          && decision.result().assignment().equals(expected.assignment())) {
        return millis;
      }
    }
    throw new IllegalStateException("the replay did not end as the run did");
  }

  private static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
