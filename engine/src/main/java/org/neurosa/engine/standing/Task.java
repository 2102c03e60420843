package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import org.neurosa.Assignment;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A region that a PE is to search, as an ordinary run, until it hears otherwise. A PE that loses
 * one has lost nothing.
 *
 * @param moveCost of leaving the start, which is NaN for a variable that moves for free
 * @param stall the share of work without a gain at which to give up, or NaN to leave it to the PE
 */
record Task(Region region, double moveCost, long seed, double stall, boolean exact) {
  List<Order> toPieces(long token, int pe, long id, int pieceBytes) {
    var out = StateWriter.versioned();
    StoredProblem.write(region.problem(), out);
    State.of(region.start())
        .write(out.putInts(region.variables()).putInt(region.held()))
        .putDouble(moveCost)
        .putLong(seed);
    byte[] bytes = out.putDouble(stall).putBoolean(exact).toBytes();
    int count = (bytes.length - 1) / pieceBytes + 1;
    var pieces = new ArrayList<Order>();
    for (int index = 0; index < count; index++) {
      int from = index * pieceBytes;
      byte[] part =
          Arrays.copyOfRange(bytes, from, from + Math.min(pieceBytes, bytes.length - from));
      pieces.add(new Order.Piece(token, pe, id, index, count, part));
    }
    return pieces;
  }

  static Task fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Task(
        new Region(StoredProblem.read(in), in.getInts(), in.getInt(), State.read(in).numbers()),
        in.getDouble(),
        in.getLong(),
        in.getDouble(),
        in.getBoolean());
  }

  /** Returns the options of an ordinary run on one PE that does this task. */
  Options options() {
    var pins = new HashMap<String, Integer>();
    Problem problem = region.problem();
    double[] start = region.start();
    int free = region.variables().length;
    for (int v = free; v < free + region.held(); v++) {
      if (problem.domain(v).lower() < problem.domain(v).upper()) {
        pins.put(problem.label(v), (int) start[v]);
      }
    }
    var initial = new Assignment("", problem.labels(), Arrays.stream(start).boxed().toList());
    Options options =
        Options.defaults().withFixedValues(pins).withInitial(initial).withExact(exact);
    options = options.withMoveCost(Formulation.of(problem.kind()).hasLinearTerms() ? moveCost : 0);
    return Double.isNaN(stall) ? options : options.withStall(stall);
  }
}
