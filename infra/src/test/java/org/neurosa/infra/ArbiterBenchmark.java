package org.neurosa.infra;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.connectors.records.Feedback;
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
import org.neurosa.jobs.loop.ToPe;

/**
 * Times the arbiter alone: it records the bursts of a real run, and plays them to a fresh arbiter.
 * Its time includes decoding bursts and encoding grants. The job's source decodes those, on one
 * thread too. Arguments: FILE SWEEPS PES...
 */
public final class ArbiterBenchmark {
  private static final long WARM_UP_NANOS = 2_000_000_000L;

  private ArbiterBenchmark() {}

  public static void main(String[] args) {
    byte[] content = ProblemText.load(Path.of(args[0]));
    Problem problem = ProblemReader.read(args[0], content, ReadOptions.DEFAULTS).problem();
    Options options = Options.defaults().withSweeps(Long.parseLong(args[1]));
    System.out.println("PEs  rounds  microseconds a burst: arbiter  source      PE");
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
    double peMicros = (system.getProcessCpuTime() - before) / 1e3 / bursts.size();
    long[] nanos;
    long start = cpuNanos();
    do {
      nanos = replay(plans.arbiter(), bursts, result);
    } while (cpuNanos() - start < WARM_UP_NANOS);
    System.out.printf(
        "%3d  %6d  %29.1f %7.1f %7.0f%n",
        result.pes(),
        result.round() + 1,
        nanos[0] / 1e3 / bursts.size(),
        nanos[1] / 1e3 / bursts.size(),
        peMicros);
  }

  /** Returns the time of the arbiter, and that of the source. */
  private static long[] replay(Plan plan, List<byte[]> bursts, Result expected) {
    var arbiter = new Arbiter();
    var records = new ArrayList<byte[]>();
    long start = cpuNanos();
    for (byte[] bytes : bursts) {
      arbiter.receive(Burst.fromBytes(bytes));
      Arbiter.Decision decision = arbiter.decide(plan, 0);
      Spikes last = null;
      for (Grant grant : decision.grants()) {
        var spikes = new Spikes(plan.id(), plan.pes(), grant);
        records.add(
            last == null
                ? spikes.encode()
                : spikes.encodeAfter(last, records.get(records.size() - 1)));
        last = spikes;
      }
      if (decision.result() != null
          && decision.result().assignment().equals(expected.assignment())) {
        long arbitrated = cpuNanos();
        records.forEach(record -> ToPe.of(Feedback.decode(record)).toBytes());
        return new long[] {arbitrated - start, cpuNanos() - arbitrated};
      }
    }
    throw new IllegalStateException("the replay did not end as the run did");
  }

  private static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
