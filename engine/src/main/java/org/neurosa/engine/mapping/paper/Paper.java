package org.neurosa.engine.mapping.paper;

import java.util.Collections;
import java.util.List;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Option;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The {@code paper} mapping, the rule behind the paper's table: every PE walks the whole network on
 * its own, testing one neuron a step, and the arbiter keeps the best state that any has seen.
 */
public final class Paper implements Mapper {
  /**
   * What each PE is told.
   *
   * @param top how many good states it offers in a round
   * @param traceEvery the distance between the steps that bursts describe, or 0 for none
   */
  record Settings(Rule rule, Wiring wiring, long stepLimit, int top, long traceEvery) {
    static Settings of(PePlan plan) {
      var in = new StateReader(plan.settings());
      return new Settings(Rule.read(in), Wiring.read(in), in.getLong(), in.getInt(), in.getLong());
    }

    Settings traced(long every) {
      return new Settings(rule, wiring, stepLimit, top, every);
    }

    byte[] toBytes() {
      StateWriter out = wiring.write(rule.write(new StateWriter()));
      return out.putLong(stepLimit).putInt(top).putLong(traceEvery).toBytes();
    }
  }

  @Override
  public int grantsAhead() {
    return 3;
  }

  @Override
  public Layout layOut(Encoding encoding, Options options, int pes) {
    PaperOptions paper = options.paper();
    if (paper.arbiter() != null || paper.peMemory() != null) {
      throw new InvalidInputException(
          "the paper mapping gives every PE the whole network, and would ignore "
              + (paper.arbiter() != null ? Option.ARBITER : Option.PE_MEMORY).mention()
              + ". Drop it, or use "
              + Option.MAPPING.mention(Mapping.LOCKSTEP)
              + ".");
    }
    var circuit = new Circuit(options.mapping(), encoding);
    Rule rule = Rule.of(paper, circuit, 1);
    long limit = options.steps().orElse(Limits.NONE);
    // A cut's mirror image is the same solution, and many states are repaired to the same set.
    int top = options.top() * (encoding.problem().kind().isSet() ? 8 : 2);
    var settings = new Settings(rule, circuit.wiring(0, circuit.size()), limit, top, 0);
    var arbiter = new StateWriter().putLong(rule.stepsBeforeStall());
    return rule.layout(Collections.nCopies(pes, settings.toBytes()), arbiter, options, List.of());
  }

  @Override
  public Neurons neurons(PePlan plan, KernelChoice kernels) {
    return new PaperNeurons(plan);
  }

  @Override
  public Policy policy(Plan plan, State start) {
    return new PaperPolicy(plan, start);
  }
}
