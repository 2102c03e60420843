package org.neurosa.engine.mapping.ensemble;

import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** Counts the anneals from scratch that ended at the best score among them. */
final class Hits implements Stateful {
  /** Networks add up a cost in different orders, which may change this share of it. */
  private static final double ROUNDING = 1e-13;

  /** Near a cost of 0, rounding is told by this share of the last temperature instead. */
  private static final double NEGLIGIBLE = 1e-7;

  private final double cold;
  private Score score = Score.WORST;
  private long count;

  Hits(double cold) {
    this.cold = cold;
  }

  void add(Score reached) {
    if (ties(reached)) {
      count++;
    } else if (reached.beats(score)) {
      score = reached;
      count = 1;
    }
  }

  /** A best state that no such anneal has ended at was still found once, as by a merge. */
  long of(Score best) {
    return count == 0 || ties(best) ? count : 1;
  }

  private boolean ties(Score other) {
    return other.violation() == score.violation()
        && Math.abs(other.cost() - score.cost())
            <= ROUNDING * Math.abs(other.cost()) + NEGLIGIBLE * cold;
  }

  @Override
  public void save(StateWriter out) {
    score.write(out.putLong(count));
  }

  @Override
  public void load(StateReader in) {
    count = in.getLong();
    score = Score.read(in);
  }
}
