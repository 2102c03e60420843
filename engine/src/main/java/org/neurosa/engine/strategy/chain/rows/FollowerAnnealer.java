package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.terms.Sparse;

/**
 * Anneals the neurons of a network that are not {@linkplain Links followers}, and lets those
 * follow. That suits schedules and routes in their big-M form, and any model that minimises a
 * maximum.
 *
 * <p>A move begins on a chain that is too dear, or with a cheap neuron. It then mends the rows that
 * it has broken, one after the other, with the best step or for a while with a cheap one at random.
 * On a route, that moves a stretch elsewhere, or exchanges two tails.
 */
public final class FollowerAnnealer extends Chain {
  private static final int MOST_DETOURS = 3;
  private static final double FIRST_PRESSURE = 20;

  /** The best step in a row is looked for among so many of its neurons. */
  private static final int LOOKS = 200;

  /** A neuron that is drawn from a row is one of its cheapest few, as a rule. */
  private static final double FEW = 4;

  private final RowNetwork network;
  private final Links links;
  private final RowState state;
  private final Followers followers;
  private final Inhibition inhibition;
  private final int[] drivers;

  /** The entries of the rows that are not links, the cheapest neurons first. */
  private final Sparse byCost;

  /** What a unit of overflow weighs, in temperatures. */
  private double pressure = FIRST_PRESSURE;

  /** What the state of the rows has counted for the followers. */
  private double counted;

  private boolean cyclic;

  private FollowerAnnealer(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    links = network.derived(Links.class, Links::new);
    state = new RowState(network, links.wiring, values);
    followers = new Followers(links);
    inhibition = new Inhibition(network, links.wiring, state);
    drivers = IntStream.range(0, values.length).filter(p -> !links.followers.get(p)).toArray();
    Sparse entries = links.wiring.entries;
    double[] costs = network.costs.linear;
    byCost =
        Sparse.of(
            entries.lines(),
            visitor ->
                Arrays.stream(links.wiring.rows)
                    .forEach(
                        r ->
                            IntStream.range(entries.first[r], entries.first[r + 1])
                                .boxed()
                                .sorted(Comparator.comparingDouble(k -> costs[entries.index[k]]))
                                .forEach(
                                    k -> visitor.accept(r, entries.index[k], entries.value[k]))));
  }

  /** It suits a network in which all but bits can follow. */
  public static Optional<Chain> suiting(Network network, Setting setting) {
    if (network instanceof RowNetwork rows && !rows.isPseudoBoolean()) {
      BitSet followers = Links.followers(rows);
      if (!followers.isEmpty()
          && followers.cardinality() < rows.neurons()
          && IntStream.range(0, rows.neurons())
              .allMatch(p -> followers.get(p) || rows.ranges.unit[p] == 1)) {
        return Optional.of(new FollowerAnnealer(rows, setting));
      }
    }
    return Optional.empty();
  }

  @Override
  public boolean anneals() {
    return true;
  }

  @Override
  public Temperatures temperatures() {
    Temperatures own = network.temperatures();
    return new Temperatures(Math.max(own.hot(), 0.4 * links.typicalChange()), own.cold());
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 4L * network.rows.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (reheat) {
      moveToKnown();
    } else {
      Arrays.setAll(values, p -> network.ranges.clamp(p, 0));
      followers.relieve(values, network.ranges);
    }
    inhibition.start(work);
    pressure = FIRST_PRESSURE;
  }

  @Override
  protected void derive() {
    cyclic = !followers.derive(values);
    if (!cyclic) {
      followers.commit(values, incumbent);
    }
    state.derive();
    if (!cyclic) {
      counted =
          Arrays.stream(links.neurons)
              .mapToDouble(p -> network.costs.linear[p] * network.ranges.unit[p] * values[p])
              .sum();
      report();
    }
  }

  private void report() {
    incumbent.reached(
        state.violation() + followers.overflow(),
        state.cost() - counted + followers.cost(),
        values);
  }

  @Override
  protected void move(double temperature) {
    inhibition.setTemperature(temperature);
    while (budget > 0) {
      if (cyclic) {
        breakCycle();
      } else {
        propose(temperature * random.nextThreshold());
      }
      long work = 30 + 3 * (state.visited + followers.visited) / 2;
      state.visited = 0;
      followers.visited = 0;
      budget -= work;
      if (inhibition.advance(work)) {
        pressure = inhibition.adjusted(pressure, followers.overflowing.size() > 0);
      }
    }
  }

  /** No move closes a cycle, but a state from elsewhere may have some. */
  private void breakCycle() {
    int link = followers.drawCulprit(random, true);
    int k = link < 0 ? -1 : easing(links.drivers, link);
    if (k >= 0) {
      values[links.drivers.index[k]] -= (int) Math.signum(links.drivers.value[k]);
    }
    resume();
  }

  /** Draws an entry of a line whose neuron can step so as to lower the line, or returns −1. */
  private int easing(Sparse lines, int line) {
    int length = lines.length(line);
    int place = random.nextInt(length);
    for (int left = length; left > 0; left--, place = place + 1 == length ? 0 : place + 1) {
      state.visited++;
      if (canEase(lines, lines.first[line] + place)) {
        return lines.first[line] + place;
      }
    }
    return -1;
  }

  private boolean canEase(Sparse lines, int k) {
    int p = lines.index[k];
    return values[p] != (lines.value[k] > 0 ? network.ranges.lower[p] : network.ranges.upper[p])
        && !state.hasMoved(p);
  }

  private double ease(Sparse lines, int k) {
    return k < 0 ? Double.NaN : state.step(lines.index[k], lines.value[k] > 0 ? -1 : 1);
  }

  private void propose(double threshold) {
    proposals++;
    double change = begin();
    for (int detours = random.nextInt(MOST_DETOURS + 1);
        change > threshold && state.length() < RowState.LONGEST_MOVE; ) {
      int overloaded = state.overloadedRow();
      int row = overloaded >= 0 ? overloaded : state.worstRow();
      if (row < 0 || (network.soft[row] > 0 && detours == 0)) {
        break;
      }
      boolean detour = overloaded < 0 && detours > 0;
      detours -= detour ? 1 : 0;
      change += ease(byCost, detour && network.soft[row] == 0 ? cheap(row) : best(row));
    }
    if (change <= threshold || (!Double.isNaN(change) && state.overloadedRow() < 0 && mayGain())) {
      follow(threshold - change);
    } else {
      state.undo();
    }
  }

  private double begin() {
    int kind = random.nextInt(4);
    int link =
        kind < (links.wiring.rows.length == 0 ? 4 : 1) ? followers.drawCulprit(random, false) : -1;
    if (link >= 0 && random.nextInt(64) > 0) {
      return ease(links.drivers, easing(links.drivers, link));
    } else if (kind == 1 && state.broken.size() > 0) {
      int row = state.broken.draw(random);
      return ease(byCost, random.nextInt(2) == 0 ? best(row) : cheap(row));
    }
    int p = drivers[random.nextInt(drivers.length)];
    Sparse columns = links.wiring.columns;
    if (columns.length(p) > 0 && network.costs.linear[p] != 0 && random.nextInt(8) > 0) {
      int row = columns.index[columns.first[p] + random.nextInt(columns.length(p))];
      p = byCost.length(row) == 0 ? p : byCost.index[byCost.first[row] + cheapRank(row)];
    }
    boolean rises =
        values[p] == network.ranges.lower[p]
            || (values[p] < network.ranges.upper[p] && random.nextInt(2) == 0);
    return state.step(p, rises ? 1 : -1);
  }

  private int cheapRank(int row) {
    return (int) (FEW * random.nextThreshold()) % byCost.length(row);
  }

  /** Draws a cheap step that eases a row. */
  private int cheap(int row) {
    if (byCost.length(row) == 0) {
      return -1;
    }
    int k = byCost.first[row] + cheapRank(row);
    state.visited += 4;
    return network.costs.linear[byCost.index[k]] != 0 && canEase(byCost, k)
        ? k
        : easing(byCost, row);
  }

  /** Returns the step that eases a row at the least change of energy, or −1. */
  private int best(int row) {
    int length = byCost.length(row);
    int place = random.nextInt(Math.max(1, length));
    int best = -1;
    double lowest = Double.POSITIVE_INFINITY;
    int looked = 0;
    for (int found = 0;
        looked < length && found < LOOKS;
        looked++, place = place + 1 == length ? 0 : place + 1) {
      int k = byCost.first[row] + place;
      if (canEase(byCost, k)) {
        found++;
        double change = state.peek(byCost.index[k], byCost.value[k] > 0 ? -1 : 1);
        best = change < lowest ? k : best;
        lowest = Math.min(lowest, change);
      }
    }
    state.visited += looked;
    return best;
  }

  private boolean mayGain() {
    for (int i = 0; i < state.length(); i++) {
      if (followers.mayGain(state.moved(i), state.stepAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Lets the followers follow the move, and keeps it if they cost no more than this. */
  private void follow(double room) {
    for (int i = 0; i < state.length(); i++) {
      followers.step(state.moved(i), state.stepAt(i));
    }
    if (followers.settle() && followers.change(inhibition.heat() * pressure) <= room) {
      spikes++;
      for (int i = 0; i < state.length(); i++) {
        incumbent.moved(state.moved(i));
      }
      state.commit();
      followers.commit(values, incumbent);
      report();
    } else {
      for (int i = 0; i < state.length(); i++) {
        followers.unstep(state.moved(i), state.stepAt(i));
      }
      followers.undo();
      state.undo();
    }
  }

  @Override
  protected void saveMore(StateWriter out) {
    inhibition.save(out.putDouble(pressure));
  }

  @Override
  protected void loadMore(StateReader in) {
    pressure = in.getDouble();
    inhibition.load(in);
  }
}
