package org.neurosa.engine.run;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import org.neurosa.Instances;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.PePlan;

/** Prints the heap that one PE holds on a machine of its own. Arguments: a torus's side, PEs. */
public final class PeMemory {
  private PeMemory() {}

  public static void main(String[] arguments) throws JMException {
    Problem torus = Instances.torus(Integer.parseInt(arguments[0]), 1);
    for (Mapping mapping : List.of(Mapping.ENSEMBLE, Mapping.PARTITIONED)) {
      Options options =
          Options.defaults().withMapping(mapping).withPes(Integer.parseInt(arguments[1]));
      System.out.println(mapping + ": " + (bytesOfOnePe(torus, options) >> 20) + " MB a PE");
    }
  }

  private static long bytesOfOnePe(Problem problem, Options options) throws JMException {
    byte[] sent = Planner.plan(0, "", problem, options, 1, 1).pes().get(0).toBytes();
    long before = liveHeap();
    PePlan plan = PePlan.fromBytes(sent);
    var element = new ProcessingElement();
    Burst burst = element.accept(plan, plan.firstGrant()).orElseThrow();
    try {
      return liveHeap() - before;
    } finally {
      Reference.reachabilityFence(List.of(problem, sent, plan, element, burst));
    }
  }

  /** Returns the total of the JVM's histogram of reachable objects. */
  private static long liveHeap() throws JMException {
    Object histogram =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {new String[0]},
                new String[] {String[].class.getName()});
    String text = histogram.toString().strip();
    return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
  }
}
