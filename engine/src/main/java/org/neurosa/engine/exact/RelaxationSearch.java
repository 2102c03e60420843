package org.neurosa.engine.exact;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Proof;
import org.neurosa.highs.Job;
import org.neurosa.highs.News;

/**
 * Solves a linear model's relaxation once, which gives a bound and guides the regions, and then
 * dives from it towards a state.
 */
final class RelaxationSearch extends ExactSearch {
  /**
   * Where no clock may be used, it gets this many checks at first, and four times as many at each
   * further try.
   */
  private static final long FIRST_CHECKS = 500;

  private final Supplier<Guide> guide;
  private long checks = FIRST_CHECKS;
  private boolean done;
  private boolean solved;
  private @Nullable Linearisation linear;

  RelaxationSearch(Knowledge knowledge, long seed, Supplier<Guide> guide) {
    super(knowledge, seed);
    this.guide = guide;
    done = !Models.isLinear(knowledge.encoding.searched());
  }

  @Override
  boolean isIdle() {
    return done || knowledge.proof().claim() != Proof.Claim.NONE;
  }

  boolean isSolved() {
    return solved;
  }

  @Override
  Job next(RandomStream random) {
    linear = new Linearisation(knowledge.encoding.searched(), knowledge.encoding.pins(), List.of());
    return job(
        linear.program(),
        new double[0],
        new Job.Effort(
            Job.Aim.RELAXATION,
            Double.POSITIVE_INFINITY,
            knowledge.timed ? Long.MAX_VALUE : checks,
            linear.integrality(),
            0),
        random);
  }

  @Override
  void hear(News news) {
    Linearisation asked = Objects.requireNonNull(linear);
    if (news.relaxation() != null) {
      solved = true;
      guide
          .get()
          .setRelaxation(
              asked.values(news.relaxation().values()), news.relaxation().reducedCosts());
      knowledge.proveBound(
          asked.isWellScaled() ? asked.bound(news.bound()) : Double.NEGATIVE_INFINITY);
    }
    if (news.relaxation() != null && news.isLast()) {
      guide.get().setDived(asked.values(news.values()));
      knowledge.offer(State.of(guide.get().dived()));
    }
    if (news.isLast()) {
      checks *= 4;
      done = knowledge.timed || news.kind() != News.Kind.STOPPED || checks > Integer.MAX_VALUE;
      linear = null;
    }
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    out.putLong(checks).putBoolean(done).putBoolean(solved);
  }

  @Override
  public void load(StateReader in) {
    super.load(in);
    checks = in.getLong();
    done = in.getBoolean();
    solved = in.getBoolean();
  }
}
