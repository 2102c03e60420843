package org.neurosa.engine.mapping;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Status;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.strategy.Offer;
import org.neurosa.engine.strategy.Proof;

/** What a run's PEs have proven, checked against the states that the arbiter has scored. */
public final class Proofs implements Stateful {
  /** A bound is valid within this share of its size. */
  private static final double VALIDITY = 1e-6;

  /** A cost and a bound that were added up in different orders may differ by this share. */
  private static final double ROUNDING = 1e-13;

  /** Keeps the gap finite at an objective of 0. */
  private static final double LEAST_SIZE = 1e-10;

  private static final int MOST_WARNINGS = 8;

  private final Encoding encoding;
  private final Set<String> warnings = new LinkedHashSet<>();
  private Proof proof = Proof.NONE;

  /** The best bound that an earlier attempt published. */
  private double recalled = Double.NEGATIVE_INFINITY;

  /** Whether a feasible state has refuted a PE, whose word then counts no more. */
  private boolean refuted;

  Proofs(Encoding encoding) {
    this.encoding = encoding;
  }

  /**
   * Takes an offer's proof. An optimum counts at the cost that the problem as it was read gives it.
   */
  public void add(Offer offer) {
    offer.warnings().stream()
        .limit(MOST_WARNINGS - Math.min(MOST_WARNINGS, warnings.size()))
        .forEach(warnings::add);
    Proof next = offer.proof();
    if (next.claim() == Proof.Claim.OPTIMAL) {
      Score score = encoding.score(encoding.repaired(offer.best()));
      next =
          new Proof(
              Proof.Claim.NONE, score.isFeasible() ? score.cost() : next.bound(), List.of(), false);
    } else if (next.claim() == Proof.Claim.INFEASIBLE && next.conflict().isEmpty()) {
      next = new Proof(next.claim(), next.bound(), proof.conflict(), next.pending());
    }
    if (!refuted) {
      proof = next.and(proof);
    }
  }

  /** Begins a round, in which each PE says anew whether it has more to prove. */
  public void forgetPending() {
    proof = proof.withPending(false);
  }

  public boolean isPending() {
    return proof.pending();
  }

  /** Takes the bound of a snapshot that users may have seen. */
  public void recall(double bound) {
    recalled = Math.max(recalled, bound);
  }

  /** Drops whatever a feasible state refutes. */
  public void check(Score best) {
    double bound = Math.max(proof.bound(), recalled);
    if (best.isFeasible()
        && (proof.claim() == Proof.Claim.INFEASIBLE
            || best.cost() < bound - VALIDITY * Math.max(1, Math.abs(bound)))) {
      proof = Proof.NONE;
      recalled = Double.NEGATIVE_INFINITY;
      refuted = true;
      warnings.add(
          "an answer has beaten the bound of the exact search, which was dropped. The model may be badly scaled");
    }
  }

  /** Returns what this attempt has proven of its best state. That alone decides when a run ends. */
  public Status status(Score best) {
    return status(best, Math.max(proof.bound(), encoding.lowestCost()));
  }

  private Status status(Score best, double bound) {
    if (!best.isFeasible()) {
      return proof.claim() == Proof.Claim.INFEASIBLE ? Status.INFEASIBLE : Status.UNKNOWN;
    } else if (proof.claim() == Proof.Claim.UNBOUNDED || encoding.isUnbounded()) {
      return Status.UNBOUNDED;
    }
    return best.cost() - bound <= ROUNDING * Math.abs(best.cost())
        ? Status.OPTIMAL
        : Status.FEASIBLE;
  }

  /** What users are told of a state. The bound is in terms of the objective. */
  public record Verdict(
      Status status, @Nullable Double bound, @Nullable Double gap, List<String> conflict) {}

  public Verdict verdict(Score best) {
    double lowest = Math.max(Math.max(proof.bound(), recalled), encoding.lowestCost());
    Status status = status(best, lowest);
    if (status == Status.INFEASIBLE || status == Status.UNBOUNDED || !Double.isFinite(lowest)) {
      return new Verdict(
          status, null, null, status == Status.INFEASIBLE ? proof.conflict() : List.of());
    }
    double bound = status == Status.OPTIMAL ? best.cost() : lowest;
    return new Verdict(
        status,
        Score.feasible(bound).objective(encoding.problem().sense()),
        best.isFeasible()
            ? (best.cost() - bound) / Math.max(LEAST_SIZE, Math.abs(best.cost()))
            : null,
        List.of());
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void save(StateWriter out) {
    proof.write(out.putBoolean(refuted).putDouble(recalled).putStrings(warnings()));
  }

  @Override
  public void load(StateReader in) {
    refuted = in.getBoolean();
    recalled = in.getDouble();
    warnings.addAll(in.getStrings());
    proof = Proof.read(in);
  }
}
