package org.neurosa.engine.strategy;

import java.util.List;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a search has proven about the whole problem.
 *
 * @param bound no feasible state costs less; or −∞
 * @param conflict with {@code INFEASIBLE}, rows and pins that cannot hold together; or none
 * @param pending whether the search is on its way to a proof, or to a smaller conflict
 */
public record Proof(Claim claim, double bound, List<String> conflict, boolean pending) {
  public static final Proof NONE = of(Claim.NONE);

  /** Stored state holds the ordinals, so new claims go last. */
  public enum Claim {
    NONE,
    /** No state beats the one that is offered with this. */
    OPTIMAL,
    /** If any state is feasible, there are cheaper ones without end. */
    UNBOUNDED,
    INFEASIBLE
  }

  public static Proof of(Claim claim) {
    return new Proof(claim, Double.NEGATIVE_INFINITY, List.of(), false);
  }

  /** Returns the proof that no feasible state costs less. */
  public static Proof ofBound(double cost) {
    return new Proof(Claim.NONE, cost, List.of(), false);
  }

  /** Returns the proof that these rows and pins cannot hold together. */
  public static Proof ofConflict(List<String> names) {
    return new Proof(Claim.INFEASIBLE, Double.NEGATIVE_INFINITY, names, false);
  }

  /** Returns what both say. Where both claim something, this one's claim stands. */
  public Proof and(Proof other) {
    Proof first = claim == Claim.NONE ? other : this;
    return new Proof(
        first.claim, Math.max(bound, other.bound), first.conflict, pending || other.pending);
  }

  public Proof withPending(boolean more) {
    return new Proof(claim, bound, conflict, more);
  }

  public void write(StateWriter out) {
    out.putInt(claim.ordinal()).putDouble(bound).putStrings(conflict).putBoolean(pending);
  }

  public static Proof read(StateReader in) {
    return new Proof(Claim.values()[in.getInt()], in.getDouble(), in.getStrings(), in.getBoolean());
  }
}
