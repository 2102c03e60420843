package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import org.neurosa.Assignment;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.StopReason;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A region that a PE is to search until it hears otherwise. It travels in grants whose number is
 * negative, and a PE's bursts carry that number as their round.
 *
 * @param free how many of the problem's first variables are not pinned to their start
 * @param stall the share of work without a gain at which to give up, or NaN to leave it to the PE
 */
public record Task(Problem problem, int[] start, int free, long seed, double stall) {
  /** Returns whether a grant belongs to a standing run. */
  public static boolean isCarriedBy(Grant grant) {
    return grant.number() < 0;
  }

  /** Returns the grant that tells a PE to drop its task. */
  public static Grant stop(long token, int pe, long revision) {
    return new Grant(
        token, pe, -1, revision, new int[0], new int[0], new byte[0], StopReason.STALL);
  }

  /** Cuts the task into grants, each of which begins with its place and their count. */
  List<Grant> toGrants(long token, int pe, long number, long revision, int pieceBytes) {
    var out = StateWriter.versioned();
    StoredProblem.write(problem, out);
    byte[] bytes = out.putState(start).putInt(free).putLong(seed).putDouble(stall).toBytes();
    int count = (bytes.length - 1) / pieceBytes + 1;
    var grants = new ArrayList<Grant>();
    for (int piece = 0; piece < count; piece++) {
      int from = piece * pieceBytes;
      byte[] part =
          Arrays.copyOfRange(bytes, from, from + Math.min(pieceBytes, bytes.length - from));
      byte[] control = new StateWriter().putInt(piece).putInt(count).putBytes(part).toBytes();
      grants.add(new Grant(token, pe, number, revision, new int[0], new int[0], control, null));
    }
    return grants;
  }

  static Task fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Task(
        StoredProblem.read(in), in.getState(), in.getInt(), in.getLong(), in.getDouble());
  }

  /** Returns the options of an ordinary run on one PE that does this task. */
  Options options() {
    var pins = new HashMap<String, Integer>();
    for (int v = free; v < start.length; v++) {
      pins.put(problem.label(v), start[v]);
    }
    var initial =
        new Assignment("", List.of(), Arrays.stream(start).asDoubleStream().boxed().toList());
    Options options = Options.defaults().withFixedValues(pins).withInitial(initial);
    return Double.isNaN(stall) ? options : options.withStall(stall);
  }
}
