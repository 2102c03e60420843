package org.neurosa.engine.annealer;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * The series of anneals that a PE works through. Each is a share of all the work before it, so they
 * grow, and a run may end at any time with a long one behind it.
 *
 * <p>Independent lanes give cluster acceptance more to choose from, and win on lattices; resampled
 * ones win on most other networks. So each cycle tries both briefly, gives the winner a long
 * anneal, and then reheats the best state.
 */
public final class Epochs implements Stateful {
  /**
   * Sweeps at one temperature, and what has to happen before and after them.
   *
   * @param starts whether an epoch begins, so that the lanes have to start anew
   * @param selection the 1/T with which the lanes are resampled first, or 0 if they are not
   * @param ends whether the epoch is over afterwards
   */
  public record Stretch(
      boolean starts, double selection, double temperature, long sweeps, boolean ends) {}

  private enum Kind {
    INDEPENDENT_TRIAL(0.08),
    RESAMPLED_TRIAL(0.08),
    LONG(0.7),
    REHEAT(0.25);

    final double share;

    Kind(double share) {
      this.share = share;
    }
  }

  /** The first epoch is this short, so that there is an answer at once. */
  private static final int FIRST_SWEEPS = 4;

  /** Merging the lanes costs as much as some hundred sweeps. */
  private static final int SHORTEST = 400;

  private static final double[] REHEAT_DEPTHS = {0.4, 0.6, 0.25};

  private final Temperatures ends;
  private final long sweepCost;

  /** The shortest epoch after the first few; a tiny network needs less than others. */
  private final int floor;

  /** Lengthens this PE's epochs by 1 to 2.5 times, so that the PEs' long anneals end apart. */
  private final double stagger;

  private long number;
  private long sweepsDone;
  private long sweepInEpoch;
  private double independentEnergy;

  /** Positive while independent lanes do better in the trials. */
  private double independentLead;

  private Epoch current;

  public Epochs(Temperatures ends, int neurons, long sweepCost, int pe, int pes) {
    floor = Math.min(SHORTEST, 16 + 2 * neurons);
    this.ends = ends;
    this.sweepCost = sweepCost;
    stagger = StrictMath.pow(2.5, (double) pe / pes);
    current = Epoch.of(ends, FIRST_SWEEPS, sweepCost, false);
  }

  public Epoch current() {
    return current;
  }

  /** Returns what is due next, in at most this many sweeps. */
  public Stretch stretch(long mostSweeps) {
    int stage = current.stageAt(sweepInEpoch);
    long sweeps = Math.min(mostSweeps, current.endOf(stage) - sweepInEpoch);
    boolean newStage = stage > 0 && sweepInEpoch == current.endOf(stage - 1);
    return new Stretch(
        sweepInEpoch == 0,
        newStage ? current.selection(stage - 1) : 0,
        current.temperature(stage),
        sweeps,
        sweepInEpoch + sweeps == current.sweeps());
  }

  /** Counts sweeps as done. Returns whether they end the epoch, which calls for {@link #next}. */
  public boolean advance(long sweeps) {
    sweepInEpoch += sweeps;
    return sweepInEpoch == current.sweeps();
  }

  /** Returns the sweeps of the epochs that have ended. */
  public long sweepsDone() {
    return sweepsDone;
  }

  public boolean isFirst() {
    return number == 0;
  }

  /** Returns whether the current epoch starts from the best state, and not from random spins. */
  public boolean isReheat() {
    return kind() == Kind.REHEAT;
  }

  private Kind kind() {
    return Kind.values()[(int) (number % Kind.values().length)];
  }

  /** Moves on from an epoch whose merged lanes reached {@code energy}. */
  public void next(double energy) {
    next(energy, ends, ends);
  }

  /** Does the same for a search whose trials compare two ranges of temperatures as well. */
  public void next(double energy, Temperatures ofIndependent, Temperatures ofResampled) {
    if (kind() == Kind.INDEPENDENT_TRIAL) {
      independentEnergy = energy;
    } else if (kind() == Kind.RESAMPLED_TRIAL && number > 1) {
      independentLead = independentLead / 2 + (energy - independentEnergy);
    }
    sweepsDone += current.sweeps();
    sweepInEpoch = 0;
    number++;
    Kind kind = kind();
    double shortest = stagger * Math.min(floor, 12 << Math.min(number, 8));
    long sweeps = (long) Math.max(shortest, kind.share * (double) sweepsDone);
    boolean resampled =
        kind == Kind.RESAMPLED_TRIAL || (kind != Kind.INDEPENDENT_TRIAL && independentLead <= 0);
    int cycle = (int) (number / Kind.values().length % REHEAT_DEPTHS.length);
    Temperatures whole = resampled ? ofResampled : ofIndependent;
    Temperatures range = isReheat() ? whole.from(REHEAT_DEPTHS[cycle]) : whole;
    current = Epoch.of(range, sweeps, sweepCost, resampled);
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(number).putLong(sweepsDone).putLong(sweepInEpoch);
    current.write(out.putDouble(independentEnergy).putDouble(independentLead));
  }

  @Override
  public void load(StateReader in) {
    number = in.getLong();
    sweepsDone = in.getLong();
    sweepInEpoch = in.getLong();
    independentEnergy = in.getDouble();
    independentLead = in.getDouble();
    current = Epoch.read(in);
  }
}
