package org.neurosa.engine.mapping.partitioned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.Batches;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Where the neurons of a slice come from. Its own neurons come first, in sections of those that
 * border on the same PEs; then come ghosts, which mirror its neighbours on other PEs.
 *
 * @param global each neuron's number in the whole network
 * @param ghostOwner each ghost's PE
 * @param starts where each section starts, and last where the ghosts do
 * @param rivals for each section, the other PEs that it borders on; the first has none
 */
record SliceMap(int[] global, int[] ghostOwner, int[] starts, List<int[]> rivals) {
  int owned() {
    return starts[starts.length - 1];
  }

  /** Returns the starts and ends of the sections that border on no PE of higher rank. */
  int[] free(int[] ranks, int pe) {
    return IntStream.range(0, rivals.size())
        .filter(s -> Arrays.stream(rivals.get(s)).allMatch(rival -> ranks[rival] < ranks[pe]))
        .flatMap(s -> IntStream.of(starts[s], starts[s + 1]))
        .toArray();
  }

  /** Returns how many of its neurons are free in a round, on average over the rankings. */
  double meanFree() {
    return IntStream.range(0, rivals.size())
        .mapToDouble(s -> (starts[s + 1] - starts[s]) / (1.0 + rivals.get(s).length))
        .sum();
  }

  /** Returns the other PEs that a neuron of the whole network has neighbours on. */
  static int[] rivalsOf(IsingModel whole, int[] owner, int neuron) {
    int k = whole.first[neuron];
    while (k < whole.first[neuron + 1] && owner[whole.target[k]] == owner[neuron]) {
      k++;
    }
    return k == whole.first[neuron + 1]
        ? new int[0]
        : Arrays.stream(whole.target, k, whole.first[neuron + 1])
            .map(q -> owner[q])
            .filter(pe -> pe != owner[neuron])
            .distinct()
            .sorted()
            .toArray();
  }

  /** Cuts one PE's slice out of the whole network; its settings are its map. */
  static Mapper.Slice cut(IsingModel whole, int[] owner, int pe) {
    int[] own = IntStream.range(0, owner.length).filter(p -> owner[p] == pe).toArray();
    IntStream ghosts =
        Arrays.stream(own)
            .flatMap(p -> Arrays.stream(whole.target, whole.first[p], whole.first[p + 1]))
            .filter(q -> owner[q] != pe)
            .distinct();
    int[] members = IntStream.concat(Arrays.stream(own), ghosts).toArray();
    var sections = new LinkedHashMap<List<Integer>, Integer>();
    sections.put(List.of(), 0);
    int[] section = new int[members.length];
    for (int i = 0; i < own.length; i++) {
      int[] rivals = rivalsOf(whole, owner, own[i]);
      if (rivals.length > 0) {
        List<Integer> key = Arrays.stream(rivals).boxed().toList();
        section[i] = sections.computeIfAbsent(key, unused -> sections.size());
      }
    }
    Arrays.fill(section, own.length, members.length, sections.size());
    IsingModel model = withGhosts(whole.renumbered(members), own.length);
    int[] order = Batches.order(model, section);
    int[] starts = new int[sections.size() + 1];
    for (int i = 0; i < own.length; i++) {
      starts[section[i] + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] global = Arrays.stream(order).map(i -> members[i]).toArray();
    var out = new StateWriter().putInts(global);
    out.putInts(Arrays.stream(global, own.length, global.length).map(q -> owner[q]).toArray());
    out.putInts(starts);
    sections.keySet().forEach(key -> out.putInts(key.stream().mapToInt(i -> i).toArray()));
    return new Mapper.Slice(List.of(SpinNetwork.slice(model.renumbered(order))), out.toBytes());
  }

  /** Drops what belongs to other PEs: the ghosts' fields and the synapses among them. */
  private static IsingModel withGhosts(IsingModel model, int owned) {
    double[] field = Arrays.copyOf(Arrays.copyOf(model.field, owned), model.neurons());
    return IsingModel.of(
        pairs -> model.forEachPair((p, q, value) -> pairs.accept(p, q, p < owned ? value : 0)),
        field,
        0);
  }

  static SliceMap read(byte[] settings) {
    var in = new StateReader(settings);
    var map = new SliceMap(in.getInts(), in.getInts(), in.getInts(), new ArrayList<>());
    while (in.hasMore()) {
      map.rivals.add(in.getInts());
    }
    return map;
  }
}
