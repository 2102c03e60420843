package org.neurosa.engine.standing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Sense;
import org.neurosa.Status;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What is known of one revision's problem, and of an answer to it.
 *
 * @param bound no answer is better than this
 * @param conflict with {@code INFEASIBLE}, the rows and pinned variables that cannot hold together
 */
public record Verdict(Status status, @Nullable Double bound, List<String> conflict) {
  public static final Verdict NONE = new Verdict(Status.UNKNOWN, null, List.of());

  /** An answer this close to the bound, as a share of its size, is at it. */
  private static final double ROUNDING = 1e-9;

  /** A bound is valid within this share. An answer that beats it by more shows it to be wrong. */
  private static final double VALID = 1e-6;

  boolean isProof() {
    return status != Status.UNKNOWN && status != Status.FEASIBLE;
  }

  /** Adds what a task has found out about the same problem. A bound never gets looser. */
  Verdict and(Verdict news, Sense sense) {
    if (news.status == Status.INFEASIBLE || news.status == Status.UNBOUNDED) {
      return news.status == status && news.conflict.isEmpty() ? this : news;
    }
    boolean tighter = news.bound != null && (bound == null || sense.prefers(bound, news.bound));
    return tighter && !isProof() ? new Verdict(status, news.bound, conflict) : this;
  }

  /** Returns the verdict on an answer, without any claim that the answer refutes. */
  Verdict on(Score score, Sense sense) {
    double objective = score.objective(sense);
    if (!score.isFeasible()) {
      return status == Status.INFEASIBLE ? this : new Verdict(Status.UNKNOWN, bound, List.of());
    } else if (status == Status.UNBOUNDED) {
      return this;
    } else if (bound == null) {
      return new Verdict(Status.FEASIBLE, null, List.of());
    }
    double distance = sense == Sense.MAX ? bound - objective : objective - bound;
    if (distance > ROUNDING * Math.abs(objective)) {
      return new Verdict(Status.FEASIBLE, bound, List.of());
    }
    return -distance > VALID * Math.max(1, Math.abs(bound))
        ? new Verdict(Status.FEASIBLE, null, List.of())
        : new Verdict(Status.OPTIMAL, objective, List.of());
  }

  @Nullable Double gap(Score score, Sense sense) {
    double objective = score.objective(sense);
    return bound == null || !score.isFeasible()
        ? null
        : Math.abs(objective - bound) / Math.max(Math.abs(objective), 1e-10);
  }

  StateWriter write(StateWriter out) {
    return out.putInt(status.ordinal())
        .putDouble(bound == null ? Double.NaN : bound)
        .putStrings(conflict);
  }

  static Verdict read(StateReader in) {
    Status status = Status.values()[in.getInt()];
    double bound = in.getDouble();
    return new Verdict(status, Double.isNaN(bound) ? null : bound, in.getStrings());
  }
}
