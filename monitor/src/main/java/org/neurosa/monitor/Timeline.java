package org.neurosa.monitor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.neurosa.Sense;
import org.neurosa.Snapshot;
import org.neurosa.Snapshot.Contribution;

/** What a run's charts show. Its size has a bound, however long the run goes on. */
final class Timeline {
  static final int GAINS = 200;
  static final int SAMPLES = 300;
  static final int SPIKES = 2048;
  static final int OUTLINE = 8;

  /** The best feasible objective, or the bound, from a moment on. */
  record Gain(long millis, double objective) {}

  record Sample(long millis, double temperature, double firingRate) {}

  /** Neurons of one PE whose spikes were accepted since the snapshot before. */
  record Spikes(long millis, int pe, List<Integer> neurons) {}

  /** A PE's accepted spikes and gains so far. */
  record Share(long spikes, long gains) {}

  private final List<Gain> gains = new ArrayList<>();
  private final List<Gain> bounds = new ArrayList<>();
  private final List<Sample> samples = new ArrayList<>();
  private final Deque<Spikes> raster = new ArrayDeque<>(0);
  private final Pauses pauses = new Pauses();
  private List<Share> shares = List.of();
  private long sampleSpacing = 1;
  private int spikeCount;

  /** Adds a snapshot whose round is later than that of every one before it. */
  void add(Snapshot snapshot, Sense sense) {
    // After a crash the clock may differ from the first attempt's, but a chart's must not go back.
    long millis =
        Math.max(snapshot.elapsedMillis(), samples.isEmpty() ? 0 : last(samples).millis());
    if (snapshot.feasible()) {
      addGain(gains, snapshot.foundAtMillis(), snapshot.objective(), sense);
    }
    if (snapshot.bound() != null) {
      addGain(bounds, millis, snapshot.bound(), tightening(sense));
    }
    addSample(new Sample(millis, snapshot.temperature(), snapshot.firingRate()));
    pauses.add(millis, snapshot.updates());
    addSpikes(millis, snapshot.pes());
    shares = snapshot.pes().stream().map(pe -> new Share(pe.spikes(), pe.gains())).toList();
  }

  /** Returns the gains that lead to the best, which a crash may have put before a snapshot. */
  List<Gain> gainsUpTo(Gain best, Sense sense) {
    var path = new ArrayList<>(gains);
    path.removeIf(gain -> !sense.prefers(best.objective(), gain.objective()));
    long millis = Math.max(best.millis(), path.isEmpty() ? 0 : last(path).millis());
    path.add(new Gain(millis, best.objective()));
    return path;
  }

  /** Returns the bounds that are no tighter than the latest, which ends the list. */
  List<Gain> boundsUpTo(Gain latest, Sense sense) {
    var path = new ArrayList<>(bounds);
    path.removeIf(bound -> tightening(sense).prefers(bound.objective(), latest.objective()));
    addGain(path, latest.millis(), latest.objective(), tightening(sense));
    return path;
  }

  /** A bound moves against the objective. */
  private static Sense tightening(Sense sense) {
    return sense == Sense.MAX ? Sense.MIN : Sense.MAX;
  }

  /** Keeps only an outline, for a run that nobody is likely to look at again. */
  void shrink() {
    for (List<Gain> path : List.of(gains, bounds)) {
      while (path.size() > OUTLINE) {
        dropGain(path, 1);
      }
    }
    while (samples.size() > OUTLINE) {
      thinSamples();
    }
    raster.clear();
    spikeCount = 0;
    shares = shares.size() > OUTLINE ? List.of() : shares;
  }

  /** Returns how many points it holds. */
  int size() {
    return gains.size() + bounds.size() + samples.size() + spikeCount + shares.size();
  }

  List<Sample> samples() {
    return List.copyOf(samples);
  }

  Pauses pauses() {
    return pauses;
  }

  List<Spikes> raster() {
    return List.copyOf(raster);
  }

  List<Share> shares() {
    return shares;
  }

  private static void addGain(List<Gain> gains, long millis, double objective, Sense sense) {
    if (gains.isEmpty()) {
      gains.add(new Gain(millis, objective));
    } else if (sense.prefers(objective, last(gains).objective())) {
      gains.add(new Gain(Math.max(millis, last(gains).millis()), objective));
    }
    if (gains.size() > GAINS) {
      dropGain(gains, GAINS / 10);
    }
  }

  /** Drops the gain that held for the smallest share of the time so far, sparing the latest. */
  private static void dropGain(List<Gain> gains, int spared) {
    int briefest = 1;
    for (int g = 2; g < gains.size() - spared; g++) {
      briefest = reign(gains, g) < reign(gains, briefest) ? g : briefest;
    }
    gains.remove(briefest);
  }

  private static double reign(List<Gain> gains, int gain) {
    return (gains.get(gain + 1).millis() + 1.0) / (gains.get(gain - 1).millis() + 1.0);
  }

  /** All samples but the last, which is always the newest, lie a spacing or more apart. */
  private void addSample(Sample sample) {
    int size = samples.size();
    if (size > 1 && last(samples).millis() - samples.get(size - 2).millis() < sampleSpacing) {
      samples.remove(size - 1);
    }
    samples.add(sample);
    while (samples.size() > SAMPLES) {
      thinSamples();
    }
  }

  private void thinSamples() {
    sampleSpacing *= 2;
    List<Sample> old = List.copyOf(samples);
    samples.clear();
    old.forEach(this::addSample);
  }

  private void addSpikes(long millis, List<Contribution> pes) {
    int allowance = Math.max(1, SPIKES / 16 / Math.max(1, pes.size()));
    for (int pe = 0; pe < pes.size(); pe++) {
      List<Integer> recent = pes.get(pe).recentNeurons();
      long fresh = pes.get(pe).spikes() - (pe < shares.size() ? shares.get(pe).spikes() : 0);
      int count = (int) Math.min(fresh, Math.min(recent.size(), allowance));
      if (count > 0) {
        var neurons = List.copyOf(recent.subList(recent.size() - count, recent.size()));
        raster.add(new Spikes(millis, pe, neurons));
        spikeCount += count;
      }
    }
    while (spikeCount > SPIKES) {
      spikeCount -= raster.remove().neurons().size();
    }
  }

  private static <T> T last(List<T> list) {
    return list.get(list.size() - 1);
  }
}
