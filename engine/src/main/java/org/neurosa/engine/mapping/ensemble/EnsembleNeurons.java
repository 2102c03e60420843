package org.neurosa.engine.mapping.ensemble;

import java.util.Optional;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Exhaustion;
import org.neurosa.engine.strategy.Offer;
import org.neurosa.engine.strategy.Portfolio;
import org.neurosa.engine.strategy.Strategy;

/** An ensemble PE: it follows the committed state, and lets its portfolio spend each grant. */
final class EnsembleNeurons implements Mapper.Neurons {
  private final Portfolio portfolio;
  private final Optional<Exhaustion> exhaustion;
  private int[] committed;

  EnsembleNeurons(PePlan plan, KernelChoice kernels) {
    var settings = new StateReader(plan.settings());
    committed = new int[settings.getInt()];
    portfolio =
        new Portfolio(
            plan.networks(),
            new Strategy.Setting(
                plan.seed(), plan.pe(), plan.pe(), plan.pes(), settings.getInt(), kernels));
    exhaustion = Exhaustion.suiting(plan.networks().get(0), plan.pe(), plan.pes());
  }

  @Override
  public Mapper.Report work(Grant grant) {
    grant.applyTo(committed);
    Strategy.Outcome outcome = portfolio.work(grant.number(), committed, grant.hasSpikes());
    Offer offer =
        exhaustion.map(all -> all.improve(grant.number(), outcome)).orElse(outcome.offer());
    return new Mapper.Report(outcome.activity(), offer.toBytes());
  }

  @Override
  public void save(StateWriter out) {
    portfolio.save(out.putState(committed));
    exhaustion.ifPresent(all -> all.save(out));
  }

  @Override
  public void load(StateReader in) {
    committed = in.getState();
    portfolio.load(in);
    exhaustion.ifPresent(all -> all.load(in));
  }
}
