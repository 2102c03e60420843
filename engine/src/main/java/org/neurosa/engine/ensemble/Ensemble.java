package org.neurosa.engine.ensemble;

import java.util.Collections;
import org.neurosa.Options;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.model.Encoding;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.PePlan;
import org.neurosa.engine.run.Plan;
import org.neurosa.engine.state.StateWriter;

/** The default mapping: every PE anneals the whole network in 64 lanes, and offers its best. */
public final class Ensemble implements Machine {
  @Override
  public int grantsAhead() {
    return 6;
  }

  @Override
  public Layout layOut(Encoding encoding, Options options, int pes) {
    Reduction reduction = Reduction.of(encoding.model());
    Temperatures ends = Temperatures.of(encoding.problem(), reduction.core());
    var settings = new StateWriter();
    ends.write(settings);
    settings.putInt(options.top());
    return new Layout(
        Collections.nCopies(pes, new Slice(encoding.model(), settings.toBytes())),
        new byte[0],
        ends.hot(),
        ends.cold(),
        0,
        reduction.network().warnings());
  }

  @Override
  public Neurons neurons(PePlan plan) {
    return new EnsembleNeurons(plan);
  }

  @Override
  public Policy policy(Plan plan) {
    return new EnsemblePolicy(plan);
  }
}
