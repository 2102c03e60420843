package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import org.neurosa.Assignment;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A region that a PE is to search, as an ordinary run, until it hears otherwise. A PE that loses
 * one has lost nothing.
 *
 * @param held the variables that keep their values of {@code start}
 * @param offered how many of the first variables an offer is about
 * @param stall the share of work without a gain at which to give up, or NaN to leave it to the PE
 */
record Task(
    Problem problem,
    double[] start,
    int[] held,
    int offered,
    long seed,
    double stall,
    boolean exact) {
  List<Order> toPieces(long token, int pe, long id, int pieceBytes) {
    var out = StateWriter.versioned();
    StoredProblem.write(problem, out);
    out.putDoubles(start).putInts(held).putInt(offered).putLong(seed);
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
        StoredProblem.read(in),
        in.getDoubles(),
        in.getInts(),
        in.getInt(),
        in.getLong(),
        in.getDouble(),
        in.getBoolean());
  }

  /** Returns the options of an ordinary run on one PE that does this task. */
  Options options() {
    var pins = new HashMap<String, Integer>();
    for (int v : held) {
      pins.put(problem.label(v), (int) start[v]);
    }
    var initial = new Assignment("", problem.labels(), Arrays.stream(start).boxed().toList());
    Options options =
        Options.defaults().withFixedValues(pins).withInitial(initial).withExact(exact);
    return Double.isNaN(stall) ? options : options.withStall(stall);
  }
}
