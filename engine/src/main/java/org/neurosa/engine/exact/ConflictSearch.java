package org.neurosa.engine.exact;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Proof;
import org.neurosa.highs.Job;
import org.neurosa.highs.News;

/**
 * Shrinks the rows and pins of an infeasible model to a set of which none is spare. It leaves out a
 * stretch of them, and keeps it out if HiGHS proves the rest infeasible too. A first pass asks only
 * the relaxation, which is quick.
 */
final class ConflictSearch extends ExactSearch {
  /** A larger set explains nothing, and is not worth its place in a result. */
  private static final int MOST_NAMES = 1000;

  private static final long FIRST_CHECKS = 2000;

  private static final double NO_WEIGHT = 1e-9;

  private final Problem model;
  private final Pins pins;

  /** Rows, and after them pins. Those before {@link #needed} cannot be left out. */
  private int[] members;

  private int needed;

  /**
   * How many to leave out next. It is 0 for the question whether the relaxation is infeasible at
   * all.
   */
  private int stretch;

  private boolean relaxed = true;
  private long checks = FIRST_CHECKS;

  /** Whether a member of this pass was kept only because HiGHS could not tell. */
  private boolean unsure;

  private boolean done;
  private boolean believed;

  ConflictSearch(Knowledge knowledge, long seed) {
    super(knowledge, seed);
    model = knowledge.encoding.searched();
    pins = knowledge.encoding.pins();
    members = IntStream.range(0, model.rows().size() + pins.size()).toArray();
  }

  @Override
  boolean isIdle() {
    return done || knowledge.proof().claim() != Proof.Claim.INFEASIBLE;
  }

  /** Returns the names of the set so far. */
  List<String> names() {
    int rows = model.rows().size();
    return members.length > MOST_NAMES
        ? List.of()
        : Arrays.stream(members)
            .mapToObj(
                m ->
                    m < rows
                        ? model.rows().get(m).name()
                        : knowledge.encoding.problem().label(pins.variables()[m - rows]))
            .distinct()
            .toList();
  }

  private int[] rest() {
    return IntStream.concat(
            Arrays.stream(members, 0, needed),
            Arrays.stream(members, needed + stretch, members.length))
        .toArray();
  }

  @Override
  Job next(RandomStream random) {
    var numbers = new HashMap<Integer, Integer>();
    ProblemBuilder part = Problem.builder(ProblemKind.MODEL).variables(1);
    IntUnaryOperator number =
        v ->
            numbers.computeIfAbsent(
                v,
                unused -> {
                  part.variables(numbers.size() + 1).domain(numbers.size(), model.domain(v));
                  return numbers.size();
                });
    for (int member : rest()) {
      int pin = member - model.rows().size();
      if (pin >= 0) {
        int v = pins.variables()[pin];
        boolean spin = model.domain(v).type() == Domain.Type.SPIN;
        part.row(
            Row.equalTo(
                "",
                Polynomial.sum(number.applyAsInt(v)),
                spin ? 2.0 * pins.values()[pin] - 1 : pins.values()[pin]));
      } else {
        Row row = model.rows().get(member);
        Polynomial.Builder sum = Polynomial.builder();
        Models.forEachTerm(
            row.sum(),
            1,
            (weight, factors) ->
                sum.add(
                    weight,
                    Arrays.stream(factors)
                        .map(f -> f < 0 ? ~number.applyAsInt(~f) : number.applyAsInt(f))
                        .toArray()));
        part.row(new Row("", sum.build(), row.lower(), row.upper()));
      }
    }
    var linear = new Linearisation(part.build(), Pins.NONE, List.of());
    believed = linear.isWellScaled();
    return job(
        linear.program(),
        new double[0],
        new Job.Effort(
            relaxed ? Job.Aim.CONTRADICTION : Job.Aim.ANSWER,
            Double.POSITIVE_INFINITY,
            checks,
            linear.integrality(),
            0),
        random);
  }

  @Override
  void hear(News news) {
    boolean infeasible = believed && news.kind() == News.Kind.INFEASIBLE;
    if (stretch == 0) {
      relaxed = infeasible;
      stretch = members.length / 2;
      double[] weights = news.values();
      if (infeasible && weights.length == members.length) {
        // The first stretch to leave out is all that has no part in the contradiction.
        int[] unused =
            Arrays.stream(members).filter(m -> Math.abs(weights[m]) <= NO_WEIGHT).toArray();
        members =
            IntStream.concat(
                    Arrays.stream(unused),
                    Arrays.stream(members).filter(m -> Math.abs(weights[m]) > NO_WEIGHT))
                .toArray();
        stretch = unused.length;
        // A contradiction from the simplex method has few spare rows, if any.
        done = members.length - unused.length > 2 * MOST_NAMES;
      }
    } else if (infeasible) {
      members = rest();
      stretch = Math.min(stretch + (stretch + 1) / 2, 1 + members.length / 4);
    } else if (stretch == 1) {
      unsure |= news.kind() == News.Kind.STOPPED;
      done = ++needed > MOST_NAMES;
    } else {
      stretch /= 2;
    }
    if (needed == members.length) {
      done = members.length == 0 || (!relaxed && (!unsure || checks > FIRST_CHECKS << 20));
      checks *= unsure ? 8 : 1;
      relaxed = false;
      unsure = false;
      needed = 0;
      stretch = 1;
    }
    stretch = Math.max(1, Math.min(stretch, members.length - needed));
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    // Until the model is proven infeasible, the set is all of it.
    out.putInts(stretch == 0 ? new int[0] : members)
        .putInt(needed)
        .putInt(stretch)
        .putBoolean(relaxed)
        .putLong(checks)
        .putBoolean(unsure)
        .putBoolean(done);
  }

  @Override
  public void load(StateReader in) {
    super.load(in);
    int[] saved = in.getInts();
    needed = in.getInt();
    stretch = in.getInt();
    members = stretch == 0 ? members : saved;
    relaxed = in.getBoolean();
    checks = in.getLong();
    unsure = in.getBoolean();
    done = in.getBoolean();
  }
}
