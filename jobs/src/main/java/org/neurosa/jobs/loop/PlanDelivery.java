package org.neurosa.jobs.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.neurosa.engine.mapping.PePlan;

/**
 * The packed plans of a run's PEs. Large ones go ahead in pieces, between which the planner does
 * other work. No checkpoint holds a piece: until the plans' ends are sent, the request still waits
 * for its verdict, and a restored job plans it again.
 */
final class PlanDelivery {
  static final int PIECE_BYTES = 512 << 10;

  private final long token;

  /** Plans that differ only in their PE share one array. */
  private final List<byte[]> packed = new ArrayList<>();

  /** How many bytes of each plan have gone. */
  private final int[] sent;

  private long left;
  private int next;

  /** Packs the plans, which takes time in proportion to them. */
  PlanDelivery(List<PePlan> plans) {
    token = plans.get(0).token();
    sent = new int[plans.size()];
    for (PePlan plan : plans) {
      boolean same = plan.pe() > 0 && plan.hasContentOf(plans.get(0));
      packed.add(same ? packed.get(0) : plan.toBytes());
      left += packed.get(plan.pe()).length;
    }
  }

  /** Sends a piece, unless all that is left is as small as one. Returns whether it did. */
  boolean sendPiece(Consumer<ToPe> toPes) {
    if (left <= PIECE_BYTES) {
      return false;
    }
    while (sent[next] == packed.get(next).length) {
      next++;
    }
    toPes.accept(new ToPe.Piece(key(next), take(next, PIECE_BYTES)));
    return true;
  }

  /** Sends the rest, which starts the PEs. */
  void finish(Consumer<ToPe> toPes) {
    for (int pe = 0; pe < sent.length; pe++) {
      toPes.accept(new ToPe.Planned(key(pe), take(pe, Integer.MAX_VALUE)));
    }
  }

  /** Has the PEs forget the pieces of a run that does not start after all. */
  void withdraw(Consumer<ToPe> toPes) {
    for (int pe = 0; pe < sent.length && sent[pe] > 0; pe++) {
      toPes.accept(new ToPe.Withdrawn(key(pe)));
    }
  }

  private PeKey key(int pe) {
    return new PeKey(token, pe, sent.length);
  }

  private byte[] take(int pe, int most) {
    int from = sent[pe];
    byte[] bytes =
        Arrays.copyOfRange(
            packed.get(pe), from, from + Math.min(most, packed.get(pe).length - from));
    if (from == 0) {
      PePlan.address(bytes, pe);
    }
    sent[pe] += bytes.length;
    left -= bytes.length;
    return bytes;
  }
}
