package org.neurosa.engine.exact;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.SizeLimits;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.exact.Neighbourhood.Kind;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.formulation.Rows;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Proof;
import org.neurosa.engine.terms.Terms;
import org.neurosa.highs.Job;
import org.neurosa.highs.News;

/**
 * Lets HiGHS solve regions of the best state, each under a small budget. Each kind of region adapts
 * its size, and earns its share. While rows are broken, they are soft in a region, which then
 * repairs. It also solves the relaxation that guides it, and polishes the annealer's reals.
 */
final class RegionSearch extends ExactSearch {
  private static final Kind[] KINDS = Kind.values();
  private static final int FIRST_SIZE = 300;
  private static final int LEAST_SIZE = 12;

  /** A region's time, in seconds. It grows while regions gain nothing. */
  private static final double LEAST_PATIENCE = 0.2;

  private static final double MOST_PATIENCE = 30;

  /** What stands for a second where no clock may be used. */
  private static final double CHECKS_PER_SECOND = 1000;

  /**
   * The relaxation gets a second for so many of the model's entries at first, and four times as
   * much at each further try.
   */
  private static final double ENTRIES_PER_SECOND = 300_000;

  private final double[] sizes = new double[KINDS.length];
  private final double[] credits = new double[KINDS.length];
  private final Supplier<double[]> roughCosts;
  private double patience = LEAST_PATIENCE;

  /** The time that regions have had, and that at which the relaxation is next due. */
  private double spent;

  private double relaxationDue;
  private int relaxations;

  /** The version of the best state whose reals are known to be the best for its integers. */
  private long polished = -1;

  /**
   * The version of the best state that was searched whole, so that no region of it is worth a try.
   */
  private long exhausted = -1;

  private long remembered = -1;

  /** Where the dive has ended, until a region around that has been tried; or none. */
  private double[] dived = new double[0];

  private @Nullable Tools tools;
  private Consumer<News> listener = news -> {};

  /** Built on first use, since a small model is proven before any region is wanted. */
  private record Tools(Incidence model, Guide guide, boolean convex) {}

  RegionSearch(
      Knowledge knowledge, long seed, Supplier<double[]> roughCosts, boolean relaxesFirst) {
    super(knowledge, seed);
    this.roughCosts = roughCosts;
    Arrays.fill(
        sizes,
        Math.max(LEAST_SIZE, Math.min(FIRST_SIZE, knowledge.encoding.searched().variables() / 8)));
    Arrays.fill(credits, 1);
    relaxationDue = relaxesFirst ? 0 : 1;
  }

  private Tools tools() {
    if (tools == null) {
      var model = new Incidence(knowledge.encoding.searched(), knowledge.encoding.pins());
      var pairs = new Terms.Collector(SizeLimits::checkTerms);
      Models.forEachTerm(
          model.cost,
          1,
          (weight, factors) -> {
            if (factors.length == 2
                && Arrays.stream(factors).allMatch(v -> v >= 0 && !model.whole.get(v))) {
              pairs.add(factors[0], factors[1], weight);
            }
          });
      int n = model.problem.variables();
      tools =
          new Tools(
              model,
              new Guide(model, roughCosts.get()),
              Squares.of(pairs.merged(n), n).isPresent());
    }
    return tools;
  }

  @Override
  boolean isIdle() {
    return exhausted >= knowledge.version() || knowledge.proof().claim() != Proof.Claim.NONE;
  }

  @Override
  Job next(RandomStream random) {
    Incidence model = tools().model;
    if (spent >= relaxationDue && model.isLinear && model.integers.length > 0) {
      return relaxation(random);
    }
    Guide guide = tools().guide;
    boolean feasible = knowledge.score().isFeasible();
    boolean polishes =
        dived.length == 0
            && feasible
            && polished < knowledge.version()
            && knowledge.encoding.searchesReals()
            && random.nextInt(3) == 0;
    boolean finishesDive = dived.length > 0 && !Arrays.equals(dived, knowledge.values());
    boolean rounds =
        finishesDive || (!feasible && guide.relaxed().length > 0 && random.nextInt(3) == 0);
    double[] fractional = finishesDive ? dived : guide.relaxed();
    Kind kind = rounds ? Kind.RELAXATION : drawKind(random, feasible);
    double[] values = knowledge.values();
    double[] centre = rounds ? rounded(fractional) : values;
    int[] broken =
        IntStream.range(0, feasible || rounds ? 0 : model.rows.lines())
            .filter(r -> Rows.violation(model.problem, model.problem.rows().get(r), values) > 0)
            .toArray();
    int size = polishes ? 0 : (int) sizes[kind.ordinal()];
    BitSet free = new Neighbourhood(model, guide, centre, broken, size, random).choose(kind);
    if (finishesDive) {
      IntStream.range(0, centre.length)
          .filter(v -> Math.abs(centre[v] - fractional[v]) > 1e-6)
          .forEach(free::set);
    }
    Neighbourhood.holdFactors(model, free, tools().convex, random);
    Region region = RegionCutter.cut(model, centre, free, rounds || !feasible);
    var linear = new Linearisation(region.problem(), Pins.NONE, List.of(region.start()));
    long version = knowledge.version();
    double allowed =
        patience
            * (feasible ? 1 : 2)
            * Math.max(1, Math.sqrt((double) linear.program().size() / 20_000));
    long began = System.nanoTime();
    double countedBefore = counted();
    listener =
        news -> {
          double seconds =
              (knowledge.timed ? (double) (System.nanoTime() - began) : counted() - countedBefore)
                  / 1e9;
          boolean gained =
              news.values().length > 0
                  && offer(region, centre, values, linear.values(news.values()));
          polished = gained || polishes ? knowledge.version() : polished;
          spent += seconds;
          dived = new double[0];
          if (!polishes) {
            adapt(kind, gained, news.kind() != News.Kind.STOPPED, seconds / allowed);
          }
          if (size >= model.integers.length
              && news.kind() == News.Kind.OPTIMAL
              && model.isLinear
              && feasible) {
            exhausted = gained ? -1 : version;
          }
          if (remembered < version && feasible) {
            remembered = version;
            guide.remember(values);
          }
        };
    return job(
        linear.program(),
        linear.columns(region.start()),
        effort(Job.Aim.ANSWER, polishes ? 4 * allowed : allowed, linear),
        random);
  }

  /**
   * Tries what a region has found on the state that it was cut from, and on the best one if that
   * has changed meanwhile.
   */
  private boolean offer(Region region, double[] centre, double[] cutFrom, double[] found) {
    Score before = knowledge.score();
    double[] now = knowledge.values();
    double[] whole = region.applyTo(centre, found);
    knowledge.offer(State.of(whole));
    if (!Arrays.equals(now, cutFrom) && !Arrays.equals(whole, centre)) {
      Arrays.setAll(now, v -> whole[v] == centre[v] ? now[v] : whole[v]);
      knowledge.offer(State.of(now));
    }
    Score after = knowledge.score();
    return after.violation() < before.violation()
        || after.cost() < before.cost() - 1e-9 * Math.abs(before.cost());
  }

  private double[] rounded(double[] relaxed) {
    BitSet whole = tools().model.whole;
    return IntStream.range(0, relaxed.length)
        .mapToDouble(v -> whole.get(v) ? Math.rint(relaxed[v]) : relaxed[v])
        .toArray();
  }

  private Job.Effort effort(Job.Aim aim, double seconds, Linearisation linear) {
    return new Job.Effort(
        aim,
        knowledge.timed ? seconds : Double.POSITIVE_INFINITY,
        knowledge.timed ? Long.MAX_VALUE : (long) (seconds * CHECKS_PER_SECOND),
        linear.integrality(),
        1e-6);
  }

  private Job relaxation(RandomStream random) {
    Incidence model = tools().model;
    var linear = new Linearisation(model.problem, knowledge.encoding.pins(), List.of());
    double allowed = Math.scalb(0.7 + (double) model.size() / ENTRIES_PER_SECOND, 2 * relaxations);
    listener =
        news -> {
          relaxations++;
          relaxationDue =
              news.kind() == News.Kind.STOPPED ? spent + 4 * allowed : Double.POSITIVE_INFINITY;
          if (news.relaxation() != null) {
            tools()
                .guide
                .setRelaxation(
                    linear.values(news.relaxation().values()), news.relaxation().reducedCosts());
            dived = linear.values(news.values());
            knowledge.offer(State.of(dived));
            knowledge.proveBound(
                linear.isWellScaled() ? linear.bound(news.bound()) : Double.NEGATIVE_INFINITY);
          }
        };
    return job(
        linear.program(), new double[0], effort(Job.Aim.RELAXATION, allowed, linear), random);
  }

  private Kind drawKind(RandomStream random, boolean feasible) {
    Guide guide = tools().guide;
    double[] owed = credits.clone();
    owed[Kind.RELAXATION.ordinal()] *= guide.relaxed().length > 0 ? 1 : 0;
    owed[Kind.DIFFERENCES.ordinal()] *= feasible && guide.earlier().size() > 1 ? 1 : 0;
    double drawn = random.nextDouble() * Arrays.stream(owed).sum();
    int kind = KINDS.length - 1;
    while (kind > 0 && (drawn -= owed[kind]) >= 0) {
      kind--;
    }
    return KINDS[kind];
  }

  /**
   * A kind grows while its regions are solved at once for nothing, and shrinks when one is not
   * solved.
   */
  private void adapt(Kind kind, boolean gained, boolean solved, double shareOfTime) {
    int k = kind.ordinal();
    double factor =
        !solved ? (gained ? 0.9 : 0.65) : shareOfTime < 0.1 ? 1.8 : shareOfTime < 0.4 ? 1.3 : 1.05;
    sizes[k] =
        Math.max(
            LEAST_SIZE,
            Math.min(
                tools().model.integers.length,
                sizes[k] * (gained && solved ? Math.sqrt(factor) : factor)));
    // A region that fails quickly says little against its kind.
    double weight = gained ? 0.3 : 0.3 * Math.min(1, 0.2 + shareOfTime);
    credits[k] += weight * ((gained ? 2 : 0.15) - credits[k]);
    patience =
        Math.max(
            LEAST_PATIENCE, Math.min(MOST_PATIENCE, patience * (gained ? 0.9 : solved ? 1 : 1.12)));
  }

  @Override
  void hear(News news) {
    listener.accept(news);
  }

  @Override
  public void save(StateWriter out) {
    super.save(out);
    out.putDoubles(dived)
        .putDoubles(sizes)
        .putDoubles(credits)
        .putDouble(patience)
        .putDouble(spent)
        .putDouble(relaxationDue)
        .putInt(relaxations);
    out.putLong(polished).putLong(exhausted).putLong(remembered).putBoolean(tools != null);
    if (tools != null) {
      tools.guide.save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    super.load(in);
    dived = in.getDoubles();
    System.arraycopy(in.getDoubles(), 0, sizes, 0, sizes.length);
    System.arraycopy(in.getDoubles(), 0, credits, 0, credits.length);
    patience = in.getDouble();
    spent = in.getDouble();
    relaxationDue = in.getDouble();
    relaxations = in.getInt();
    polished = in.getLong();
    exhausted = in.getLong();
    remembered = in.getLong();
    if (in.getBoolean()) {
      tools().guide.load(in);
    }
  }
}
