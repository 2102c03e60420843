package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Keeps a few good states, and makes a child with each anneal of 64 resampled lanes: from random
 * spins, from one state with a neuron turned round, or from what two agree on. Anneals stay short
 * beside the run, since long ones keep ending in the widest valley, which need not be the deepest.
 *
 * <p>The run's best state is a parent too, but its children do not join the others. So each PE
 * keeps to valleys of its own, and all of them work on the best.
 */
final class Evolution implements Strategy {
  private static final int MEMBERS = 6;
  private static final int PES_FOR_A_RACE = 8;

  /** The share of children without a parent; and of the others, those with two. */
  private static final double FRESH_SHARE = 0.2;

  private static final double CROSSED_SHARE = 0.17;

  /**
   * The share of children with parents that descend from members, and not from the run's best
   * state. It is divided by the root of the PEs, since more of them put that state further ahead.
   */
  private static final double FROM_MEMBERS_SHARE = 0.85;

  /** A child's anneal leaves out a share of the way from this range. */
  private static final double LEAST_LEFT_OUT = 0.1;

  private static final double MOST_LEFT_OUT = 0.5;

  /** A child takes a good member's lift, and now and then one that differs by a step. */
  private static final double LIFT_STEP = Epoch.FULL_LIFT / 4;

  private static final double CHANGED_LIFT_SHARE = 0.4;

  /**
   * An anneal has this many times the work of merging its lanes, which leaves a short one only a
   * few of them.
   */
  private static final int WORK_PER_MERGE = 30;

  /**
   * A child of one parent has a neuron turned round: the one with the strongest field in a sample
   * of 2, doubled up to so many times.
   */
  private static final int MOST_DOUBLINGS = 5;

  /** Such a child's anneal is this share of the usual length. */
  private static final double MUTANT_LENGTH = 0.45;

  private static final int FIRST_SWEEPS = 100;
  private static final double LENGTH = 0.2;

  /** The bias towards fresh, long anneals halves after this many sweeps for each neuron. */
  private static final int YOUNG_SWEEPS = 4;

  /** With dearer sweeps, a run would be over before the first child. */
  private static final long DEAREST_SWEEP = 4_000_000;

  private final SpinNetwork network;
  private final IsingModel core;

  private final int pes;
  private final int firstSweeps;
  private final long sweepCost;
  private final BestSpins best;
  private final Anneal anneal;

  /** The best first. */
  private final List<Member> members = new ArrayList<>();

  private Origin origin = Origin.RANDOM;

  /** The places of the members that the child in progress comes from. */
  private int[] parents = new int[0];

  private double lift;
  private long sweepsDone;

  /** A merge is not cut short, so a round may leave a debt. */
  private long budget;

  private enum Origin {
    RANDOM,
    MEMBERS,
    BEST
  }

  private record Member(byte[] spins, double energy, double lift) {}

  private Evolution(SpinNetwork network, Setting setting) {
    this.network = network;

    core = network.core();
    pes = setting.pes();
    // The first PEs give early answers, so the others can start with long anneals.
    firstSweeps =
        FIRST_SWEEPS * Math.max(1, Math.min(setting.pe(), core.neurons() / FIRST_SWEEPS / 3));
    sweepCost = network.integers().sweepCost();
    best = new BestSpins(network);
    anneal = new Anneal(network, setting.random(), setting.kernels());
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins && suits(spins)
        ? Optional.of(new Evolution(spins, setting))
        : Optional.empty();
  }

  /**
   * On a lattice it would lead the race at first, and later fall behind the merges of independent
   * lanes.
   */
  private static boolean suits(SpinNetwork network) {
    return network.isTangled() && network.integers().sweepCost() <= DEAREST_SWEEP;
  }

  /**
   * Returns whether the other strategies of 64 lanes leave a PE to it. It nearly always wins their
   * race, which few PEs need to hold.
   */
  static boolean hasPeToItself(SpinNetwork network, Setting setting) {
    return setting.top() == 0
        && setting.pe() > 1
        && setting.pe() % PES_FOR_A_RACE != 0
        && suits(network);
  }

  /** 256 bytes a neuron, up to the largest network that it accepts. */
  static long extraBytes(Extent extent) {
    return Math.min(256 * extent.variables(), 22 * DEAREST_SWEEP);
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    long counted = Rounds.sweeps(round, sweepCost);
    budget += counted * sweepCost;
    long mergeCost = 1L + core.neurons() + core.target.length;
    long before = sweepsDone;
    boolean childEnded = false;
    while (budget > 0) {
      if (anneal.isOver()) {
        startChild(anneal.lanes.random());
      }
      long sweeps = anneal.advance(budget);
      sweepsDone += sweeps;
      budget -= sweeps * sweepCost;
      if (anneal.isOver()) {
        int lanes = (int) Math.min(Kernel.LANES, 1 + anneal.work() / (WORK_PER_MERGE * mergeCost));
        keep(anneal.merged(best.clusters, lanes, 1).get(0));
        budget -= (lanes + 2) * mergeCost;
        childEnded = true;
      }
    }
    long updates = (sweepsDone - before) * Kernel.LANES * core.neurons();
    return best.outcome(
        new Activity(
            counted, updates, anneal.temperature(), anneal.firingRate(), anneal.lanes.kernelName()),
        childEnded);
  }

  private void startChild(RandomStream random) {
    // Fresh and long anneals pay most while the run is young beside its network.
    double earlyBias = core.neurons() / (core.neurons() + (double) sweepsDone / YOUNG_SWEEPS);
    origin =
        members.size() < (core.isSymmetric() ? 1 : 2)
                || random.nextDouble() < FRESH_SHARE * (1 + earlyBias)
            ? Origin.RANDOM
            : random.nextDouble() < FROM_MEMBERS_SHARE / Math.sqrt(pes)
                ? Origin.MEMBERS
                : Origin.BEST;
    long[] spins = new long[core.neurons()];
    Arrays.setAll(spins, p -> random.nextLong());
    double leftOut = 0;
    int held = Anneal.NONE;
    if (origin != Origin.RANDOM) {
      int one = goodMember(random);
      int other = (one + 1 + random.nextInt(Math.max(1, members.size() - 1))) % members.size();
      boolean crossed = random.nextDouble() < CROSSED_SHARE * (1 + earlyBias);
      parents = crossed ? new int[] {one, other} : new int[] {one};
      byte[] first = origin == Origin.BEST ? best.spins() : members.get(one).spins;
      inherit(
          spins, first, crossed ? members.get(origin == Origin.BEST ? one : other).spins : first);
      leftOut = LEAST_LEFT_OUT + (MOST_LEFT_OUT - LEAST_LEFT_OUT) * random.nextDouble();
      if (!crossed) {
        held = firmNeuron(first, random);
        spins[held] = ~spins[held];
      }
    }
    long sweeps =
        (long)
            (length(random)
                * (1 - leftOut)
                * (held == Anneal.NONE ? 1 : MUTANT_LENGTH * (1 + earlyBias)));
    lift = nextLift(random);
    anneal.start(
        Epoch.lifted(
            network.temperatures(),
            network.integers().meanStrength(),
            lift,
            leftOut,
            sweeps,
            sweepCost),
        spins,
        held);
  }

  /**
   * Draws a neuron that a state holds firmly. Turning that round makes the state's own valley dear,
   * and shows narrow ones near it.
   */
  private int firmNeuron(byte[] state, RandomStream random) {
    int firmest = random.nextInt(state.length);
    for (int draws = 2 << random.nextInt(MOST_DOUBLINGS); draws > 0; draws--) {
      int p = random.nextInt(state.length);
      firmest =
          Math.abs(core.localField(p, state)) > Math.abs(core.localField(firmest, state))
              ? p
              : firmest;
    }
    return firmest;
  }

  private int goodMember(RandomStream random) {
    return Math.min(random.nextInt(members.size()), random.nextInt(members.size()));
  }

  /**
   * Fields can hold most neurons so firmly that they follow no neighbour. A lift then only
   * disturbs, so both ways are tried first.
   */
  private double nextLift(RandomStream random) {
    if (members.size() < 2) {
      return members.isEmpty() || core.isSymmetric() ? Epoch.FULL_LIFT : 0;
    }
    double step =
        random.nextDouble() >= CHANGED_LIFT_SHARE
            ? 0
            : random.nextInt(2) == 0 ? LIFT_STEP : -LIFT_STEP;
    return Math.max(
        0, Math.min(Epoch.FULL_LIFT + LIFT_STEP, members.get(goodMember(random)).lift + step));
  }

  /**
   * Anneals grow with the root of all PEs' work, so their number does too. Chance lets the PEs'
   * anneals end apart.
   */
  private double length(RandomStream random) {
    double usual = LENGTH * Math.sqrt((double) sweepsDone * pes * core.neurons());
    return Math.max(firstSweeps, Math.min(usual, (double) sweepsDone))
        * StrictMath.pow(4, random.nextDouble() - 0.5);
  }

  /**
   * Sets all lanes where two states agree. Without fields, the second is mirrored if that brings it
   * nearer.
   */
  private void inherit(long[] spins, byte[] first, byte[] second) {
    int side = core.isSymmetric() && overlap(first, second) < 0 ? -1 : 1;
    for (int p = 0; p < spins.length; p++) {
      spins[p] = first[p] != side * second[p] ? spins[p] : first[p] > 0 ? -1 : 0;
    }
  }

  /** Weighs each neuron by its degree, since the hubs decide which valley a state lies in. */
  private long overlap(byte[] one, byte[] other) {
    long sum = 0;
    for (int p = 0; p < one.length; p++) {
      sum += (long) one[p] * other[p] * core.degree(p);
    }
    return sum;
  }

  /**
   * A child takes the place of its nearer parent, or of the worst member if it has none, unless it
   * is worse.
   */
  private void keep(byte[] child) {

    if (origin == Origin.BEST) {
      best.merge(child);
      return;
    }
    int place = members.size() < MEMBERS ? members.size() : MEMBERS - 1;
    if (origin == Origin.MEMBERS) {
      place =
          Arrays.stream(parents)
              .boxed()
              .max(
                  Comparator.comparingLong(
                      parent -> Math.abs(overlap(child, members.get(parent).spins))))
              .orElseThrow();
      best.clusters.merge(child, members.get(place).spins);
    }
    best.mergeOwn(child, origin == Origin.RANDOM);
    var born = new Member(child, core.energy(child), lift);
    if (place == members.size()) {
      members.add(born);
    } else if (born.energy <= members.get(place).energy) {
      members.set(place, born);
    }
    members.sort(Comparator.comparingDouble(Member::energy));
  }

  @Override
  public long startsAfter() {
    return network.singleLaneWork();
  }

  @Override
  public Optional<Score> unaided() {
    return best.unaided();
  }

  @Override
  public void save(StateWriter out) {
    best.save(
        out.putLong(sweepsDone)
            .putLong(budget)
            .putInt(origin.ordinal())
            .putInts(parents)
            .putDouble(lift));
    anneal.save(out.putInt(members.size()));
    members.forEach(
        member -> out.putSpins(member.spins).putDouble(member.energy).putDouble(member.lift));
  }

  @Override
  public void load(StateReader in) {
    sweepsDone = in.getLong();
    budget = in.getLong();
    origin = Origin.values()[in.getInt()];
    parents = in.getInts();
    lift = in.getDouble();
    best.load(in);
    int count = in.getInt();
    anneal.load(in);
    while (members.size() < count) {
      members.add(new Member(in.getSpins(), in.getDouble(), in.getDouble()));
    }
  }
}
