package org.neurosa.engine.mapping.paper;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.State;
import org.neurosa.engine.spelling.Names;
import org.neurosa.engine.storage.StateWriter;

/**
 * The {@code lockstep} mapping, the paper's Algorithm 1: each PE tests every neuron of its slice,
 * and the arbiter accepts one spike. A round is a step, but for round 0, which only sets up.
 */
public final class Lockstep implements Mapper {
  @Override
  public int grantsAhead() {
    return 1;
  }

  @Override
  public Layout layOut(Encoding encoding, Options options, int pes) {
    PaperOptions paper = options.paper();
    var circuit = new Circuit(options.mapping(), encoding);
    Rule rule = Rule.of(paper, circuit, circuit.size());
    String name = Objects.requireNonNullElse(paper.arbiter(), "any");
    var choice =
        Names.parse(LockstepPolicy.Choice.class, "arbiter", name, InvalidInputException::new);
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
          "%s decides the number of PEs, so %s would be ignored. Drop one of them."
              .formatted(Option.PE_MEMORY.mention(), Option.PES.mention()));
    } else if (memory <= 0) {
      throw new InvalidInputException(
          Option.PE_MEMORY.mention() + " must be above 0 bytes, but it is " + memory + ".");
    }
    return circuit.pack(memory);
  }

  @Override
  public Neurons neurons(PePlan plan, KernelChoice kernels) {
    return new LockstepNeurons(plan);
  }

  @Override
  public Policy policy(Plan plan, State start) {
    return new LockstepPolicy(plan, start.wholes());
  }
}
