package org.neurosa.engine.standing;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.Failure;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.run.ProcessingElement;
import org.neurosa.engine.storage.StateWriter;

/**
 * A PE of a standing run. It holds only its latest task, which it solves as an ordinary run of its
 * own. Nothing of it is worth a checkpoint: after a crash the arbiter hands out new tasks.
 */
public final class StandingPe {
  /** Bounds the work of a PE whose arbiter has gone, or whose order to stop was lost. */
  private static final int MOST_ROUNDS = 600;

  private final long token;
  private final int pe;
  private long number;
  private ByteArrayOutputStream received = new ByteArrayOutputStream();
  private int pieces;
  private boolean ready;
  private @Nullable Search search;

  public StandingPe(long token, int pe) {
    this.token = token;
    this.pe = pe;
  }

  /**
   * Takes a piece of a task, or the order to stop. Either ends the task before. It never throws.
   */
  public void accept(Grant grant) {
    ByteBuffer in = ByteBuffer.wrap(grant.control());
    int head = 3 * Integer.BYTES;
    boolean isPiece = grant.end() == null && in.remaining() > head;
    if (!isPiece || grant.number() != number || in.getInt(0) != pieces) {
      drop();
    }
    if (isPiece && in.getInt(0) == pieces) {
      number = grant.number();
      received.write(grant.control(), head, in.remaining() - head);
      ready = ++pieces == in.getInt(Integer.BYTES);
    }
  }

  /** Returns whether it has a whole task to {@link #work} on. */
  public boolean isReady() {
    return ready;
  }

  /** Returns whether it holds nothing, so that a driver may forget it. */
  public boolean isIdle() {
    return pieces == 0;
  }

  /**
   * Works for a round. The burst offers a state if that is new, and has an end if the task is done.
   */
  public Burst work() {
    Burst burst;
    try {
      if (search == null) {
        search = new Search(Task.fromBytes(received.toByteArray()));
        received = new ByteArrayOutputStream();
      }
      burst = search.round();
    } catch (InvalidInputException pinsCannotHold) {
      burst = Burst.ended(token, pe, number, StopReason.STALL, "");
    } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
      search = null;
      burst =
          Burst.ended(token, pe, number, StopReason.FAILED, Failure.describe("PE " + pe, failure));
    }
    if (burst.end() != null) {
      drop();
    }
    return burst;
  }

  private void drop() {
    received = new ByteArrayOutputStream();
    pieces = 0;
    ready = false;
    search = null;
  }

  private final class Search {
    private final Planner.Plans plans;
    private final int free;
    private final ProcessingElement element = new ProcessingElement();
    private final Arbiter arbiter = new Arbiter();
    private final ArrayDeque<Grant> grants = new ArrayDeque<>();

    Search(Task task) {
      plans = Planner.plan(token, "", task.problem(), task.options(), task.seed(), 1);
      free = task.free();
      grants.add(plans.pes().get(0).firstGrant());
    }

    Burst round() {
      Burst own = element.accept(plans.pes().get(0), grants.remove()).orElseThrow();
      arbiter.receive(own);
      // Its clock stands still: only the arbiter of the standing run knows when time is up.
      Arbiter.Decision decision = arbiter.decide(plans.arbiter(), 0);
      grants.addAll(decision.grants());
      byte[] offer = decision.gained() || decision.opened() ? offer() : new byte[0];
      Result result = decision.result();
      StopReason end =
          result != null
              ? result.stopReason()
              : own.round() >= MOST_ROUNDS ? StopReason.WORK_LIMIT : null;
      return new Burst(
          token, pe, number, own.activity(), offer, end, result == null ? "" : result.message());
    }

    private byte[] offer() {
      Snapshot best = arbiter.snapshot(plans.arbiter(), 0);
      Problem problem = plans.arbiter().problem();
      DoubleStream values =
          problem.kind().hasValues()
              ? best.values().stream().mapToDouble(value -> value)
              : Arrays.stream(problem.values(best.assignment()));
      return new StateWriter()
          .putState(values.limit(free).mapToInt(value -> (int) value).toArray())
          .toBytes();
    }
  }
}
