package org.neurosa.engine.mapping;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Sense;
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
      next = Proof.ofBound(score.isFeasible() ? score.cost() : next.bound());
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
    if (refutes(best, proof.and(Proof.ofBound(recalled)))) {
      proof = Proof.NONE;
      recalled = Double.NEGATIVE_INFINITY;
      refuted = true;
      warnings.add(
          "an answer has beaten the bound of the exact search, which was dropped. The model may be badly scaled");
    }
  }

  /** Returns whether a state shows a proof to be wrong. */
  public static boolean refutes(Score best, Proof proof) {
    return best.isFeasible()
        && (proof.claim() == Proof.Claim.INFEASIBLE
            || best.cost() < proof.bound() - VALIDITY * Math.max(1, Math.abs(proof.bound())));
  }

  /** Returns what the PEs have proven, and what the encoding knows without them. */
  private Proof known() {
    Proof.Claim claim = encoding.isUnbounded() ? Proof.Claim.UNBOUNDED : Proof.Claim.NONE;
    return proof.and(new Proof(claim, encoding.lowestCost(), List.of(), false));
  }

  /** Returns what this attempt has proven of its best state. That alone decides when a run ends. */
  public Status status(Score best) {
    return status(best, known());
  }

  private static Status status(Score best, Proof proof) {
    if (!best.isFeasible()) {
      return proof.claim() == Proof.Claim.INFEASIBLE ? Status.INFEASIBLE : Status.UNKNOWN;
    } else if (proof.claim() == Proof.Claim.UNBOUNDED) {
      return Status.UNBOUNDED;
    }
    return best.cost() - proof.bound() <= Math.min(0.5, ROUNDING * Math.abs(best.cost()))
        ? Status.OPTIMAL
        : Status.FEASIBLE;
  }

  /** What users are told of a state. The bound is in terms of the objective. */
  public record Verdict(
      Status status, @Nullable Double bound, @Nullable Double gap, List<String> conflict) {
    public static final Verdict NONE = new Verdict(Status.UNKNOWN, null, null, List.of());

    /** Returns the proof behind it. */
    public Proof proof(Sense sense) {
      return switch (status) {
        case INFEASIBLE -> Proof.ofConflict(conflict);
        case UNBOUNDED -> Proof.of(Proof.Claim.UNBOUNDED);
        case OPTIMAL, FEASIBLE, UNKNOWN ->
            bound == null ? Proof.NONE : Proof.ofBound(Score.of(0, bound, sense).cost());
      };
    }
  }

  public Verdict verdict(Score best) {
    return verdict(best, known().and(Proof.ofBound(recalled)), encoding.problem().sense());
  }

  public static Verdict verdict(Score best, Proof proof, Sense sense) {
    double lowest = proof.bound();
    Status status = status(best, proof);
    if (status == Status.INFEASIBLE || status == Status.UNBOUNDED || !Double.isFinite(lowest)) {
      return new Verdict(
          status, null, null, status == Status.INFEASIBLE ? proof.conflict() : List.of());
    }
    double bound = status == Status.OPTIMAL ? best.cost() : lowest;
    return new Verdict(
        status,
        Score.feasible(bound).objective(sense),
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
