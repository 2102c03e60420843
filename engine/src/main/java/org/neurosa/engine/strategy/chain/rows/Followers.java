package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.Ranges;
import org.neurosa.engine.strategy.chain.Incumbent;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/**
 * The lowest values of a state's followers, which it keeps up with a move, until that is committed
 * or undone.
 */
final class Followers {
  /**
   * Reversing an inner link of a critical block cannot shorten it, so a link at a block's end is
   * drawn this much more often.
   */
  private static final int AT_AN_END = 6;

  /** The entries visited since the owner last took this. */
  long visited;

  /** The nodes that lie above their upper bounds. */
  final IndexSet overflowing;

  private final Links links;
  private final double[] level;

  /** The link that holds each node where it is, or −1. */
  private final int[] support;

  /** Each link's drivers, less its bound. */
  private final double[] drive;

  /** The links that ask something: by head, and their entries by tail. */
  private final ActiveLists into;

  private final ActiveLists outOf;
  private final int[] linkOfTail;
  private final int[] costly;
  private final NodeQueue queue;

  /** The nodes that the move has changed, with their levels and supports before. */
  private final IndexSet changed;

  private final double[] levelBefore;
  private final int[] supportBefore;
  private final IndexSet tightened;
  private int cycle = -1;
  private double cost;
  private double overflow;

  Followers(Links links) {
    this.links = links;
    int nodes = links.nodes();
    level = new double[nodes];
    levelBefore = new double[nodes];
    support = new int[nodes];
    supportBefore = new int[nodes];
    drive = new double[links.head.length];
    into = new ActiveLists(links.head, nodes);
    outOf = new ActiveLists(links.tails.index, nodes);
    linkOfTail = new int[links.tails.index.length];
    for (int link = 0; link < drive.length; link++) {
      Arrays.fill(linkOfTail, links.tails.first[link], links.tails.first[link + 1], link);
    }
    costly = IntStream.range(0, nodes).filter(node -> links.cost[node] > 0).toArray();
    overflowing = new IndexSet(nodes);
    changed = new IndexSet(nodes);
    tightened = new IndexSet(drive.length);
    queue = new NodeQueue(nodes);
  }

  /**
   * Finds all levels afresh, and writes them into the values. Returns false if the links ask for
   * ever more, in a cycle.
   */
  boolean derive(int[] values) {
    return derive(values, true);
  }

  /**
   * Sets each bit that drives links to the value that strains them least, ignoring all other driven
   * links.
   */
  void relieve(int[] values, Ranges ranges) {
    if (derive(values, false)) {
      Sparse driven = links.driven;
      for (int p = 0; p < values.length; p++) {
        int step = 1 - 2 * values[p];
        double more = 0;
        for (int k = driven.first[p]; ranges.isBit(p) && k < driven.first[p + 1]; k++) {
          double lack = need(driven.index[k]) - level[links.head[driven.index[k]]];
          more += Math.max(0, lack + step * driven.value[k]) - Math.max(0, lack);
        }
        values[p] += more < 0 ? step : 0;
      }
    }
  }

  private boolean derive(int[] values, boolean driven) {
    into.clear();
    outOf.clear();
    overflowing.clear();
    changed.clear();
    cost = 0;
    overflow = 0;
    for (int link = 0; link < drive.length; link++) {
      drive[link] = -links.bound[link];
      for (int k = links.drivers.first[link]; k < links.drivers.first[link + 1]; k++) {
        drive[link] += links.drivers.value[k] * values[links.drivers.index[k]];
      }
      setActive(
          link, drive[link] > links.idleBelow[link] && (driven || links.drivers.length(link) == 0));
      tightened.add(link);
    }
    visited += 4L * drive.length + links.drivers.index.length;
    for (int node = 0; node < level.length; node++) {
      level[node] = links.lower[node];
      support[node] = -1;
      cost += links.cost[node] * level[node];
      note(node);
      queue.add(node, node < links.neurons.length ? values[links.neurons[node]] : Double.MAX_VALUE);
    }
    return settle(true);
  }

  private void setActive(int link, boolean active) {
    if (into.set(link, active)) {
      for (int k = links.tails.first[link]; k < links.tails.first[link + 1]; k++) {
        outOf.set(k, active);
      }
    }
  }

  private void note(int node) {
    if (!changed.contains(node)) {
      changed.add(node);
      levelBefore[node] = level[node];
      supportBefore[node] = support[node];
    }
  }

  /** Returns whether a step would ease a link that holds a node, while that could gain anything. */
  boolean mayGain(int neuron, int step) {
    Sparse driven = links.driven;
    for (int k = driven.first[neuron];
        (costly.length > 0 || overflowing.size() > 0) && k < driven.first[neuron + 1];
        k++) {
      if (step * driven.value[k] < 0 && support[links.head[driven.index[k]]] == driven.index[k]) {
        return true;
      }
    }
    return false;
  }

  /** Adds a driver's step to the move. */
  void step(int neuron, int step) {
    Sparse driven = links.driven;
    for (int k = driven.first[neuron]; k < driven.first[neuron + 1]; k++) {
      int link = driven.index[k];
      int node = links.head[link];
      shift(link, step * driven.value[k]);
      if (step * driven.value[k] > 0) {
        tightened.add(link);
        queue.add(node, level[node]);
      } else if (support[node] == link) {
        note(node);
        support[node] = -1;
        // What falls goes first, so that nothing rises on a level that is about to go.
        queue.add(node, Double.NEGATIVE_INFINITY);
      }
    }
  }

  /** Takes a driver's step back, before {@link #undo}. */
  void unstep(int neuron, int step) {
    Sparse driven = links.driven;
    for (int k = driven.first[neuron]; k < driven.first[neuron + 1]; k++) {
      shift(driven.index[k], -step * driven.value[k]);
    }
  }

  private void shift(int link, double amount) {
    drive[link] += amount;
    setActive(link, drive[link] > links.idleBelow[link]);
    visited += 6;
  }

  /** Brings the levels up to date, about in the order of the chains. Returns false at a cycle. */
  boolean settle() {
    return settle(false);
  }

  /**
   * Where all levels start afresh, each rises once in any case, so only a further rise hints at a
   * cycle.
   */
  private boolean settle(boolean afresh) {
    cycle = -1;
    for (long left = 100 + 30L * level.length; !queue.isEmpty() && cycle < 0; left--) {
      int node = queue.poll();
      double before = level[node];
      pull(node);
      if (level[node] > before
          && (left < 0
              || (tightened.contains(support[node])
                  && (!afresh || before > links.lower[node])
                  && leadsBackTo(node)))) {
        cycle = node;
      } else if (level[node] != before) {
        push(node, level[node] > before);
      }
    }
    queue.clear();
    tightened.clear();
    return cycle < 0;
  }

  private double need(int link) {
    return drive[link] + links.tails.dot(link, level);
  }

  private void pull(int node) {
    double most = links.lower[node];
    int holder = -1;
    for (int i = into.start(node), end = into.end(node); i < end; i++) {
      int link = into.get(i);
      double need = need(link);
      if (need > most) {
        most = need;
        holder = link;
      }
    }
    visited += 8 + 2L * (into.end(node) - into.start(node));
    note(node);
    level[node] = Math.ceil(most);
    support[node] = holder;
  }

  private void push(int node, boolean rose) {
    for (int i = outOf.start(node), end = outOf.end(node); i < end; i++) {
      int link = linkOfTail[outOf.get(i)];
      int next = links.head[link];
      if (rose ? need(link) > level[next] : support[next] == link) {
        queue.add(next, changed.contains(next) ? levelBefore[next] : level[next]);
      }
    }
    visited += 4 + 2L * (outOf.end(node) - outOf.start(node));
  }

  private boolean leadsBackTo(int start) {
    int node = start;
    for (int left = level.length;
        left > 0 && support[node] >= 0 && links.tails.length(support[node]) == 1;
        left--) {
      node = links.tails.index[links.tails.first[support[node]]];
      visited += 2;
      if (node == start) {
        return true;
      }
    }
    return false;
  }

  /** Returns what the move changes of the cost, and of the overflow times a weight. */
  double change(double weight) {
    double change = 0;
    for (int i = 0; i < changed.size(); i++) {
      int node = changed.get(i);
      change +=
          links.cost[node] * (level[node] - levelBefore[node])
              + weight * (overflowAt(node, level[node]) - overflowAt(node, levelBefore[node]));
    }
    return change;
  }

  private double overflowAt(int node, double at) {
    return at > links.upper[node] ? links.severity[node] * (at - links.upper[node]) : 0;
  }

  /** Keeps the move, and writes the followers into the values. */
  void commit(int[] values, Incumbent incumbent) {
    for (int i = 0; i < changed.size(); i++) {
      int node = changed.get(i);
      cost += links.cost[node] * (level[node] - levelBefore[node]);
      overflow += overflowAt(node, level[node]) - overflowAt(node, levelBefore[node]);
      overflowing.set(node, level[node] > links.upper[node]);
      if (node < links.neurons.length) {
        values[links.neurons[node]] = (int) Math.min(level[node], links.upper[node]);
        incumbent.moved(links.neurons[node]);
      }
    }
    visited += 4L * changed.size();
    changed.clear();
  }

  void undo() {
    for (int i = 0; i < changed.size(); i++) {
      int node = changed.get(i);
      level[node] = levelBefore[node];
      support[node] = supportBefore[node];
    }
    changed.clear();
  }

  double cost() {
    return cost;
  }

  double overflow() {
    return overflowing.size() == 0 ? 0 : Math.max(Double.MIN_NORMAL, overflow);
  }

  /**
   * Draws a link with drivers from a chain that ends in a cycle, an overflow or a cost. Returns −1
   * if it finds none.
   */
  int drawCulprit(RandomStream random, boolean ofCycle) {
    boolean overflows = overflowing.size() > 0 && (costly.length == 0 || random.nextInt(4) > 0);
    int node =
        ofCycle
            ? cycle
            : overflows
                ? overflowing.draw(random)
                : costly.length == 0 ? -1 : costly[random.nextInt(costly.length)];
    int chosen = -1;
    int seen = 0;
    boolean afterFixed = false;
    for (int left = level.length; left > 0 && node >= 0 && support[node] >= 0; left--) {
      int link = support[node];
      int tails = links.tails.length(link);
      node =
          tails == 0
              ? -1
              : links
                  .tails
                  .index[links.tails.first[link] + (tails == 1 ? 0 : random.nextInt(tails))];
      boolean fixed = links.drivers.length(link) == 0;
      boolean beforeFixed =
          node >= 0 && support[node] >= 0 && links.drivers.length(support[node]) == 0;
      int weight = fixed ? 0 : afterFixed || beforeFixed ? AT_AN_END : 1;
      seen += weight;
      chosen = weight > 0 && random.nextInt(seen) < weight ? link : chosen;
      afterFixed = fixed;
      visited += 6;
    }
    return chosen;
  }
}
