package org.neurosa.engine.mapping.ensemble;

import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;
import org.neurosa.engine.strategy.Portfolio;
import org.neurosa.engine.strategy.Strategy;

/** An ensemble PE: it follows the committed state, and lets its portfolio spend each grant. */
final class EnsembleNeurons implements Mapper.Neurons {
  private final Portfolio portfolio;
  private int[] committed;

  EnsembleNeurons(PePlan plan, KernelChoice kernels) {
    var settings = new StateReader(plan.settings());
    committed = new int[settings.getInt()];
    portfolio =
        new Portfolio(
            plan.networks(),
            new Strategy.Setting(
                plan.seed(), plan.pe(), plan.pe(), plan.pes(), settings.getInt(), kernels));
  }

  @Override
  public Mapper.Report work(Grant grant) {
    grant.applyTo(committed);
    Strategy.Outcome outcome = portfolio.work(grant.number(), committed, grant.hasSpikes());
    return new Mapper.Report(outcome.activity(), outcome.offer().toBytes());
  }

  @Override
  public void save(StateWriter out) {
    portfolio.save(out.putState(committed));
  }

  @Override
  public void load(StateReader in) {
    committed = in.getState();
    portfolio.load(in);
  }
}
