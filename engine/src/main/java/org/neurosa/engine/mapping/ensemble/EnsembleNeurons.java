package org.neurosa.engine.mapping.ensemble;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.exact.HybridSearch;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Portfolio;
import org.neurosa.engine.strategy.Strategy;

/** An ensemble PE: it follows the committed state, and lets its portfolio spend each grant. */
final class EnsembleNeurons implements Mapper.Neurons {
  private final Portfolio portfolio;
  private final @Nullable HybridSearch hybrid;
  private State committed;

  EnsembleNeurons(PePlan plan, KernelChoice kernels) {
    var settings = Ensemble.ForPes.read(plan.settings());
    committed = State.of(new int[settings.variables()]);
    var setting =
        new Strategy.Setting(
            plan.seed(), plan.pe(), plan.pe(), plan.pes(), settings.top(), kernels);

    portfolio = new Portfolio(plan.networks(), setting, settings.exact() && plan.pe() == 0);
    hybrid =
        plan.model() == null
            ? null
            : new HybridSearch(
                portfolio,
                plan.model(),
                (RowNetwork) plan.networks().get(0),
                setting,
                settings.timed());
  }

  @Override
  public Optional<Mapper.Report> work(Grant grant) {
    State before = committed;
    if (grant.control().length > 0) {
      committed = State.read(new StateReader(grant.control()));
    } else if (grant.hasSpikes()) {
      int[] wholes = committed.wholes().clone();
      grant.applyTo(wholes);
      committed = State.of(wholes);
    }
    Optional<Strategy.Outcome> outcome =
        hybrid == null
            ? Optional.of(portfolio.work(grant.number(), committed, !committed.equals(before)))
            : hybrid.work(grant.number(), committed);
    return outcome.map(
        done ->
            new Mapper.Report(
                done.activity(), new ScoredOffer(done.score(), done.offer()).toBytes()));
  }

  @Override
  public void close() {
    if (hybrid != null) {
      hybrid.close();
    }
  }

  @Override
  public void save(StateWriter out) {
    portfolio.save(committed.write(out));
    if (hybrid != null) {
      hybrid.save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    committed = State.read(in);
    portfolio.load(in);
    if (hybrid != null) {
      hybrid.load(in);
    }
  }
}
