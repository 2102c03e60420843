package org.neurosa.engine.exact;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Problem;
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
import org.neurosa.engine.terms.Tolerance;
import org.neurosa.highs.Job;
import org.neurosa.highs.News;

/**
 * Lets HiGHS solve regions of the best state, each under a small budget. Each kind of region adapts
 * its size, and earns its share. While rows are broken, they are soft in a region, which then
 * repairs. It also polishes the annealer's reals.
 */
final class RegionSearch extends ExactSearch {
  private static final Kind[] KINDS = Kind.values();
  private static final int FIRST_SIZE = 300;
  private static final int LEAST_SIZE = 12;
  private static final Kind[] MENDING_KINDS = {Kind.NEARBY, Kind.EMPTIED_ROWS, Kind.ROWS};
  private static final int MOST_SETBACKS = 5;

  /** A region's time, in seconds. It grows while regions gain nothing. */
  private static final double LEAST_PATIENCE = 0.2;

  private static final double MOST_PATIENCE = 30;

  /** A region that takes less than this share of its time was far too small. */
  private static final double QUICK = 0.2;

  /** Without a time limit, so many of HiGHS's checks of its limits count as a second. */
  private static final double CHECKS_PER_SECOND = 1000;

  private final double[] sizes = new double[KINDS.length];
  private final double[] credits = new double[KINDS.length];
  private final Supplier<double[]> roughCosts;
  private double patience = LEAST_PATIENCE;

  /** The version of the best state whose reals are known to be the best for its integers. */
  private long polished = -1;

  /**
   * The version of the best state that was searched whole, so that no region of it is worth a try.
   */
  private long exhausted = -1;

  private long remembered = -1;

  /** How many regions have hardly mended the dive's point. */
  private int setbacks;

  /** The size of those regions. It grows while they are solved at once and mend nothing. */
  private double mendingSize = FIRST_SIZE;

  private @Nullable Tools tools;
  private Consumer<News> listener = news -> {};

  /** Built on first use, since a small model is proven before any region is wanted. */
  private record Tools(Incidence model, Guide guide, boolean convex) {}

  RegionSearch(Knowledge knowledge, long seed, Supplier<double[]> roughCosts) {
    super(knowledge, seed);
    this.roughCosts = roughCosts;
    Problem model = knowledge.encoding.searched();
    long integers =
        IntStream.range(0, model.variables()).filter(v -> model.domain(v).isWhole()).count();
    Arrays.fill(
        sizes,
        (double)
            Math.max(LEAST_SIZE, Math.min(Math.max(FIRST_SIZE, integers / 100), integers / 4)));
    Arrays.fill(credits, 1);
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
    Guide guide = guide();
    boolean feasible = knowledge.score().isFeasible();
    if (guide.dived().length > 0) {
      return mending(guide.dived(), random);
    } else if (!feasible && guide.relaxed().length > 0 && random.nextInt(8) == 0) {
      return mending(guide.relaxed(), random);
    }
    Incidence model = tools().model;
    boolean polishes =
        feasible
            && polished < knowledge.version()
            && knowledge.encoding.searchesReals()
            && random.nextInt(3) == 0;
    Kind kind = drawKind(random, feasible);
    double[] values = knowledge.values();
    int size = polishes ? 0 : size(kind);
    BitSet free =
        new Neighbourhood(
                model, guide, values, feasible ? new int[0] : broken(values), size, random)
            .choose(kind);
    long version = knowledge.version();
    boolean all = free.cardinality() >= model.integers.length + model.reals.length;
    return ask(
        values,
        free,
        polishes ? 4 : feasible ? 1 : 2,
        random,
        (found, solved, shareOfTime) -> {
          boolean gained = offer(values, found);
          polished = gained || polishes ? knowledge.version() : polished;
          if (!polishes) {
            adapt(kind, gained, solved, shareOfTime);
          }
          if (all && solved && model.isLinear && feasible) {
            exhausted = gained ? -1 : version;
          }
          if (remembered < version && feasible) {
            remembered = version;
            guide.remember(values);
          }
        });
  }

  /**
   * Rounds a point with fractions or broken rows, and mends it. That goes on in later regions for
   * as long as it may beat the best state.
   */
  private Job mending(double[] point, RandomStream random) {
    Incidence model = tools().model;
    double[] centre = rounded(point);
    Kind kind = MENDING_KINDS[random.nextInt(MENDING_KINDS.length)];
    int size = (int) Math.min(model.integers.length, mendingSize);
    BitSet free =
        new Neighbourhood(model, guide(), centre, broken(centre), size, random).choose(kind);
    IntStream.range(0, centre.length)
        .filter(v -> Math.abs(centre[v] - point[v]) > Tolerance.ABSOLUTE)
        .forEach(free::set);
    return ask(
        centre,
        free,
        2,
        random,
        (found, solved, shareOfTime) -> {
          Score before = knowledge.offer(State.of(centre));
          Score after = knowledge.offer(State.of(found));
          boolean helped = after.violation() < 0.9 * before.violation();
          boolean tooSmall = solved && !helped && shareOfTime < 0.5 && size < model.integers.length;
          mendingSize = Math.max(LEAST_SIZE, size * (tooSmall ? 1.6 : solved ? 1 : 0.7));
          setbacks += helped || tooSmall ? 0 : 1;
          boolean goesOn =
              !after.isFeasible()
                  && setbacks < MOST_SETBACKS
                  && (!knowledge.score().isFeasible() || after.cost() < knowledge.score().cost());
          guide().setDived(goesOn ? found : new double[0]);
          setbacks = goesOn ? setbacks : 0;
          mendingSize = goesOn ? mendingSize : FIRST_SIZE;
        });
  }

  /** Hears what became of a region. */
  private interface Sequel {
    /**
     * Takes the whole model's values, which are those that the region was cut from if it has found
     * none.
     */
    void accept(double[] found, boolean solved, double shareOfTime);
  }

  private Job ask(
      double[] values, BitSet free, double patiences, RandomStream random, Sequel sequel) {
    Incidence model = tools().model;
    Neighbourhood.holdFactors(model, free, tools().convex, random);
    boolean lenient = !knowledge.score().isFeasible() || guide().dived().length > 0;
    Region region = model.cut(values, free, lenient);
    var linear = new Linearisation(region.problem(), Pins.NONE, List.of(region.start()));
    double allowed =
        patiences * patience * Math.max(1, Math.sqrt((double) linear.program().size() / 20_000));
    long began = System.nanoTime();
    double countedBefore = counted();
    listener =
        news -> {
          double seconds =
              (knowledge.timed ? (double) (System.nanoTime() - began) : counted() - countedBefore)
                  / 1e9;
          sequel.accept(
              news.values().length == 0
                  ? values
                  : region.applyTo(values, linear.values(news.values())),
              news.kind() != News.Kind.STOPPED,
              seconds / allowed);
        };
    return job(linear.program(), linear.columns(region.start()), effort(allowed, linear), random);
  }

  private int size(Kind kind) {
    return (int) Math.min(sizes[kind.ordinal()], tools().model.integers.length);
  }

  private int[] broken(double[] values) {
    Problem problem = tools().model.problem;
    return IntStream.range(0, problem.rows().size())
        .filter(r -> Rows.violation(problem, problem.rows().get(r), values) > 0)
        .toArray();
  }

  /**
   * Tries what a region has found on the state that it was cut from, and on the best one if that
   * has changed meanwhile.
   */
  private boolean offer(double[] cutFrom, double[] found) {
    if (Arrays.equals(found, cutFrom)) {
      return false;
    }
    Score before = knowledge.score();
    double[] now = knowledge.values();
    knowledge.offer(State.of(found));
    if (!Arrays.equals(now, cutFrom)) {
      Arrays.setAll(now, v -> found[v] == cutFrom[v] ? now[v] : found[v]);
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

  private Job.Effort effort(double seconds, Linearisation linear) {
    return new Job.Effort(
        Job.Aim.ANSWER,
        knowledge.timed ? seconds : Double.POSITIVE_INFINITY,
        knowledge.timed ? Long.MAX_VALUE : (long) (seconds * CHECKS_PER_SECOND),
        linear.integrality(),
        1e-6);
  }

  /**
   * Returns whether it is mending a point that may well beat the best state, which should not wait.
   */
  boolean isMending() {
    return tools != null && knowledge.score().isFeasible() && tools.guide.dived().length > 0;
  }

  Guide guide() {
    return tools().guide;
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
        !solved ? (gained ? 0.9 : 0.65) : shareOfTime < QUICK ? 2 : shareOfTime < 0.4 ? 1.3 : 1.05;
    sizes[k] =
        Math.max(
            LEAST_SIZE,
            Math.min(
                tools().model.integers.length,
                sizes[k]
                    * (gained && solved && shareOfTime >= QUICK ? Math.sqrt(factor) : factor)));
    for (int other = 0; solved && shareOfTime < QUICK && other < sizes.length; other++) {
      // What is far too small for one kind is likely too small for all.
      sizes[other] =
          Math.min(
              tools().model.integers.length,
              sizes[other] * (sizes[other] < sizes[k] / 2 ? 1.25 : 1));
    }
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
    out.putDoubles(sizes).putDoubles(credits).putDouble(patience);

    out.putInt(setbacks)
        .putDouble(mendingSize)
        .putLong(polished)
        .putLong(exhausted)
        .putLong(remembered)
        .putBoolean(tools != null);
    if (tools != null) {
      tools.guide.save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    super.load(in);

    System.arraycopy(in.getDoubles(), 0, sizes, 0, sizes.length);
    System.arraycopy(in.getDoubles(), 0, credits, 0, credits.length);
    patience = in.getDouble();

    setbacks = in.getInt();
    mendingSize = in.getDouble();
    polished = in.getLong();
    exhausted = in.getLong();
    remembered = in.getLong();
    if (in.getBoolean()) {
      tools().guide.load(in);
    }
  }
}
