package org.neurosa.engine.paper;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.engine.model.Encoding;
import org.neurosa.engine.model.Names;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.PePlan;
import org.neurosa.engine.run.Plan;
import org.neurosa.engine.state.StateWriter;

/**
 * The {@code lockstep} mapping, the paper's Algorithm 1: each PE tests every neuron of its slice,
 * and the arbiter accepts one spike. A round is a step, but for round 0, which only sets up.
 */
public final class Lockstep implements Machine {
  @Override
  public int grantsAhead() {
    return 1;
  }

  @Override
  public Layout layOut(Encoding encoding, Options options, int pes) {
    PaperOptions paper = options.paper();
    var circuit = new Circuit(encoding);
    Rule rule = Rule.of(paper, circuit, circuit.size());
    String name = Objects.requireNonNullElse(paper.arbiter(), "any");
    var choice = Names.parse(LockstepPolicy.Choice.class, "arbiter", name);
    int[] bounds = bounds(circuit, options, pes);
    int used = bounds.length - 1;
    List<byte[]> slices =
        IntStream.range(0, used)
            .mapToObj(pe -> circuit.wiring(bounds[pe], bounds[pe + 1]))
            .map(wiring -> wiring.write(rule.write(new StateWriter())).toBytes())
            .toList();
    var arbiter = new StateWriter().putLong(rule.stepsBeforeStall());
    arbiter.putInt(choice.ordinal()).putInts(bounds);
    List<String> warnings =
        used < options.pes().orElse(0)
            ? List.of("there are too few free neurons for " + pes + " PEs, so the run has " + used)
            : List.of();
    return rule.layout(slices, arbiter, options, warnings);
  }

  /** Returns the first neuron of each PE, then the number of all. */
  private static int[] bounds(Circuit circuit, Options options, int pes) {
    Long memory = options.paper().peMemory();
    if (memory == null) {
      int used = Math.max(1, Math.min(pes, circuit.size()));
      return IntStream.rangeClosed(0, used)
          .map(pe -> (int) ((long) circuit.size() * pe / used))
          .toArray();
    } else if (options.pes().isPresent()) {
      throw new InvalidInputException(
          "--pe-memory decides the number of PEs, so --pes would be ignored. Drop one of them.");
    } else if (memory <= 0) {
      throw new InvalidInputException(
          "--pe-memory must be above 0, such as 128KB, but it is " + memory + ".");
    }
    return circuit.pack(memory);
  }

  @Override
  public Neurons neurons(PePlan plan) {
    return new LockstepNeurons(plan);
  }

  @Override
  public Policy policy(Plan plan) {
    return new LockstepPolicy(plan);
  }
}
