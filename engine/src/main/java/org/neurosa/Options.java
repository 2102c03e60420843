package org.neurosa;

import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to solve a problem. It is immutable: each {@code with} method returns a changed copy.
 *
 * <p>The first limit that is met ends the run. With no time or work limit, target or gap, a run
 * ends when it stalls or after 10 s; with a target or gap alone, after 10 s at the latest.
 */
public final class Options {
  /** The time limit of a run that goes on until it is cancelled. */
  public static final Duration NO_TIME_LIMIT = Duration.ofMillis(Long.MAX_VALUE);

  private @Nullable Duration timeLimit;
  private @Nullable Long sweeps;
  private @Nullable Long steps;
  private @Nullable Double target;
  private @Nullable Double stall;
  private @Nullable Long seed;
  private @Nullable Integer pes;
  private Mapping mapping = Mapping.ENSEMBLE;
  private PaperOptions paper = PaperOptions.DEFAULTS;
  private @Nullable Assignment initial;
  private SortedMap<String, Integer> fixed = Collections.emptySortedMap();
  private int top;
  private double moveCost;
  private @Nullable Double gap;
  private boolean exact = true;

  private Options() {}

  public static Options defaults() {
    return new Options();
  }

  /** Limits the time, counted from the start of annealing. */
  public Options withTimeLimit(Duration limit) {
    require(!limit.isNegative() && !limit.isZero(), Option.TIME_LIMIT, "be above 0", limit);
    return with(o -> o.timeLimit = limit.compareTo(NO_TIME_LIMIT) > 0 ? NO_TIME_LIMIT : limit);
  }

  /** Limits the sweeps per lane. The limit is rounded up to a whole round. */
  public Options withSweeps(long limit) {
    require(limit > 0, Option.SWEEPS, "be at least 1", limit);
    return with(o -> o.sweeps = limit);
  }

  /** Limits the steps per PE of {@code lockstep} and {@code paper}. */
  public Options withSteps(long limit) {
    require(limit > 0, Option.STEPS, "be at least 1", limit);
    return with(o -> o.steps = limit);
  }

  /** Ends the run at an objective this good. */
  public Options withTarget(double objective) {
    require(Double.isFinite(objective), Option.TARGET, "be a finite number", objective);
    return with(o -> o.target = objective);
  }

  /** Ends the run once its gap is at most this share, such as 0.01. */
  public Options withGap(double share) {
    require(
        share >= 0 && Double.isFinite(share),
        Option.GAP,
        "be at least 0, such as 0.01 for 1%",
        share);
    return with(o -> o.gap = share);
  }

  /** With false, the annealer works on a model alone, without HiGHS and its bounds and proofs. */
  public Options withExact(boolean used) {
    return with(o -> o.exact = used);
  }

  /** Ends the run once this share of all its work was spent since the last gain. */
  public Options withStall(double ratio) {
    require(ratio > 0 && ratio < 1, Option.STALL, "lie between 0 and 1, such as 0.9", ratio);
    return with(o -> o.stall = ratio);
  }

  /**
   * The same problem, options, seed and number of PEs give the same run. One that uses HiGHS
   * repeats only under a work limit alone.
   */
  public Options withSeed(long value) {
    return with(o -> o.seed = value);
  }

  public Options withPes(int count) {
    require(count > 0 && count <= SizeLimits.PES, Option.PES, "be 1 to " + SizeLimits.PES, count);
    return with(o -> o.pes = count);
  }

  public Options withMapping(Mapping value) {
    return with(o -> o.mapping = value);
  }

  public Options withPaper(PaperOptions value) {
    return with(o -> o.paper = value);
  }

  /** Starts from an earlier answer, matched by label. Added and removed variables are fine. */
  public Options withInitial(Assignment start) {
    return with(o -> o.initial = start);
  }

  /**
   * Pins variables by label, in addition to those that are pinned already. For a spin, 0 means −1.
   */
  public Options withFixedValues(Map<String, Integer> pins) {
    var all = new TreeMap<>(fixed);
    all.putAll(pins);
    return with(o -> o.fixed = Collections.unmodifiableSortedMap(all));
  }

  /** Asks for up to this many best distinct solutions. */
  public Options withTop(int count) {
    require(count >= 0 && count <= SizeLimits.TOP, Option.TOP, "be 0 to " + SizeLimits.TOP, count);
    return with(o -> o.top = count);
  }

  /**
   * Charges this for each whole variable that differs from the initial answer, or from a standing
   * run's last feasible one.
   */
  public Options withMoveCost(double cost) {
    require(cost >= 0 && cost <= SizeLimits.WEIGHT, Option.MOVE_COST, "be 0 to 1e100", cost);
    return with(o -> o.moveCost = cost);
  }

  public double moveCost() {
    return moveCost;
  }

  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }

  public Optional<Long> sweeps() {
    return Optional.ofNullable(sweeps);
  }

  public Optional<Long> steps() {
    return Optional.ofNullable(steps);
  }

  public Optional<Double> target() {
    return Optional.ofNullable(target);
  }

  public Optional<Double> gap() {
    return Optional.ofNullable(gap);
  }

  public boolean exact() {
    return exact;
  }

  public Optional<Double> stall() {
    return Optional.ofNullable(stall);
  }

  public Optional<Long> seed() {
    return Optional.ofNullable(seed);
  }

  public Optional<Integer> pes() {
    return Optional.ofNullable(pes);
  }

  public Mapping mapping() {
    return mapping;
  }

  public PaperOptions paper() {
    return paper;
  }

  public Optional<Assignment> initial() {
    return Optional.ofNullable(initial);
  }

  public Map<String, Integer> fixedValues() {
    return fixed;
  }

  public int top() {
    return top;
  }

  private Options with(Consumer<Options> change) {
    var copy = new Options();
    copy.timeLimit = timeLimit;
    copy.sweeps = sweeps;
    copy.steps = steps;
    copy.target = target;
    copy.stall = stall;
    copy.seed = seed;
    copy.pes = pes;
    copy.mapping = mapping;
    copy.paper = paper;
    copy.initial = initial;
    copy.fixed = fixed;
    copy.top = top;
    copy.moveCost = moveCost;
    copy.gap = gap;
    copy.exact = exact;
    change.accept(copy);
    return copy;
  }

  static void require(boolean holds, Option option, String rule, Object value) {
    if (!holds) {
      throw new InvalidInputException(
          option.mention() + " must " + rule + ", but it is " + value + ".");
    }
  }
}
