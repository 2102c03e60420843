package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Proof;
import org.neurosa.engine.terms.Tolerance;
import org.neurosa.highs.Helpers.Running;
import org.neurosa.highs.Job;
import org.neurosa.highs.News;
import org.neurosa.highs.Program;

/**
 * Lets HiGHS search the whole model, which gives the bound and the proofs. Under a time limit that
 * is one job. Otherwise it is a series of ever longer ones, each of which repeats for a seed.
 */
final class Tree extends ExactSearch {
  private static final long FIRST_CHECKS = 25;

  /** The share of its cost within which HiGHS has to close the gap, unless all costs are whole. */
  private static final double GAP = 1e-7;

  /**
   * HiGHS's optimum and the same state's score may differ by this share, after its rounding is
   * mended.
   */
  private static final double AGREEMENT = 1e-6;

  private static final double FINEST_INTEGRALITY = 1e-10;
  private static final double LARGEST_CUTOFF = 1e12;
  private static final long AT_ONCE = -1;
  private static final long NEVER = Long.MAX_VALUE;

  private static final int MOST_KNOWN = 24;

  /**
   * Rows are widened by this much, nearly what the model's own rule allows, before it is called
   * infeasible.
   */
  private static final double WIDENING = 0.8 * Tolerance.ABSOLUTE;

  /** Its solutions so far, at which a convex objective is estimated exactly. */
  private final List<double[]> known = new ArrayList<>();

  private long checks = FIRST_CHECKS;
  private boolean strict;
  private boolean widened;

  /** Whether the program has no bound, so that all that is left to find is a feasible state. */
  private boolean unbounded;

  /** It has nothing to try until the version of the best state passes this. */
  private long idleAt = AT_ONCE;

  private @Nullable Linearisation linear;
  private long startedAt;
  private long hinted;

  Tree(Knowledge knowledge, long seed) {
    super(knowledge, seed);
  }

  @Override
  boolean isIdle() {
    return idleAt >= knowledge.version() || knowledge.proof().claim() == Proof.Claim.INFEASIBLE;
  }

  @Override
  Job next(RandomStream random) {
    boolean feasible = knowledge.score().isFeasible();
    Problem model = knowledge.encoding.searched();
    List<double[]> points = Stream.concat(known.stream(), Stream.of(knowledge.values())).toList();
    Linearisation plain = new Linearisation(model, knowledge.encoding.pins(), points);
    linear =
        plain.isExact()
                || !feasible
                || Math.abs(knowledge.score().cost()) > LARGEST_CUTOFF
                || plain.program().curved() != null
            ? plain
            : new Linearisation(noDearer(model), knowledge.encoding.pins(), points);
    startedAt = knowledge.version();
    hinted = knowledge.version();
    var effort =
        new Job.Effort(
            Job.Aim.PROOF,
            Double.POSITIVE_INFINITY,
            knowledge.timed || !linear.program().hasIntegers() ? Long.MAX_VALUE : checks,
            strict ? FINEST_INTEGRALITY : linear.integrality(),
            linear.hasWholeCosts() ? 0 : GAP);
    Program program = widened ? linear.program().widened(WIDENING) : linear.program();
    return job(
        unbounded && !feasible ? program.withoutCost() : program,
        feasible ? linear.columns(knowledge.values()) : new double[0],
        effort,
        random);
  }

  /**
   * Adds the row that nothing costs more than the best state. That often bounds the variables that
   * a product needs bounded.
   */
  private Problem noDearer(Problem model) {
    ProblemBuilder copy = Problem.builder(ProblemKind.MODEL).variables(model.variables());
    Models.copy(model, copy);
    Polynomial.Builder cost = Polynomial.builder();
    Models.forEachCost(model, cost::add);
    double best = knowledge.score().cost();
    return copy.row(Row.atMost("", cost.build(), best + AGREEMENT * Math.max(1, Math.abs(best))))
        .build();
  }

  @Override
  void update(Running inProgress) {
    if (knowledge.timed
        && linear != null
        && hinted < knowledge.version()
        && knowledge.score().isFeasible()) {
      hinted = knowledge.version();
      inProgress.hint(linear.columns(knowledge.values()));
    }
  }

  @Override
  void hear(News news) {
    Linearisation asked = Objects.requireNonNull(linear);
    boolean wasFeasible = knowledge.score().isFeasible();
    boolean believed = asked.isWellScaled();
    boolean costly =
        Arrays.stream(asked.program().cost()).anyMatch(cost -> cost != 0)
            || asked.program().curved() != null;
    double[] values = news.values().length == 0 ? news.values() : asked.values(news.values());
    if (values.length > 0) {
      boolean own = hinted == knowledge.version();
      knowledge.offer(State.of(values));
      hinted = own ? knowledge.version() : hinted;
    }
    boolean onlySeeking = unbounded && costly;
    if (believed && !onlySeeking && news.bound() > Double.NEGATIVE_INFINITY) {
      knowledge.proveBound(asked.bound(news.bound()));
    }
    switch (news.kind()) {
      case OPTIMAL -> finish(asked, believed && !onlySeeking, news.bound(), values);
      case INFEASIBLE -> {
        if (wasFeasible || !believed) {
          retryStrictly();
        } else if (widened) {
          knowledge.prove(Proof.of(Proof.Claim.INFEASIBLE));
        }
        widened = !wasFeasible;
      }
      case UNBOUNDED -> {
        if (believed && asked.isExact()) {
          knowledge.prove(Proof.of(Proof.Claim.UNBOUNDED));
        }
        idleAt =
            wasFeasible || unbounded ? (asked.isExact() ? NEVER : knowledge.version()) : AT_ONCE;
        unbounded = !wasFeasible;
      }
      case STOPPED -> {
        checks *= 4;
        idleAt =
            checks > FIRST_CHECKS << 40 || (knowledge.timed && checks > FIRST_CHECKS << 4)
                ? NEVER
                : AT_ONCE;
      }
      case PROGRESS, DROPPED, FAILED, UNAVAILABLE -> {}
    }
    if (!asked.isWellScaled()) {
      knowledge.warn(
          "the model's numbers differ too much in size for HiGHS's bounds and proofs to be believed. Rescale it, or use smaller big-M coefficients");
    }
  }

  private void finish(Linearisation asked, boolean believed, double bound, double[] values) {
    Score best = knowledge.score();
    double lowest = asked.bound(bound);
    double room =
        AGREEMENT * Math.max(Math.abs(lowest), Math.abs(asked.cost(1e-3) - asked.cost(0)));
    if (believed
        && best.isFeasible()
        && Math.abs(best.cost() - lowest) <= (asked.hasWholeCosts() ? Math.min(room, 0.5) : room)) {
      knowledge.prove(Proof.of(Proof.Claim.OPTIMAL));
      idleAt = NEVER;
    } else if (unbounded) {
      unbounded = false;
      idleAt = asked.isExact() || !best.isFeasible() ? NEVER : AT_ONCE;
    } else if (asked.isExact()) {
      retryStrictly();
    } else {
      boolean isNew =
          asked.program().curved() != null
              && values.length > 0
              && known.size() < MOST_KNOWN
              && known.stream().noneMatch(other -> Arrays.equals(other, values));
      if (isNew) {
        known.add(values);
      }
      idleAt = isNew ? AT_ONCE : startedAt;
    }
  }

  /**
   * HiGHS's answer has not stood up to the model's own rule, so it may have leant on its
   * tolerances.
   */
  private void retryStrictly() {
    idleAt = strict ? NEVER : AT_ONCE;
    strict = true;
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    out.putLong(checks)
        .putBoolean(strict)
        .putBoolean(widened)
        .putBoolean(unbounded)
        .putLong(idleAt)
        .putInt(known.size());
    known.forEach(out::putDoubles);
  }

  @Override
  public void load(StateReader in) {
    super.load(in);
    checks = in.getLong();
    strict = in.getBoolean();
    widened = in.getBoolean();
    unbounded = in.getBoolean();
    idleAt = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      known.add(in.getDoubles());
    }
  }
}
