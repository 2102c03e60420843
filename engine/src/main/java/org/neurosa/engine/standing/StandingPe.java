package org.neurosa.engine.standing;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.Failure;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.run.ProcessingElement;
import org.neurosa.engine.standing.Report.Outcome;

/**
 * A PE of a standing run. It holds only its latest task, which it solves as an ordinary run of its
 * own. Nothing of it is worth a checkpoint: after a crash the arbiter hands out new tasks.
 */
public final class StandingPe implements AutoCloseable {
  /** Bounds the work of a PE whose arbiter has gone, or whose order to stop was lost. */
  private static final int MOST_ROUNDS = 600;

  private final long token;
  private final int pe;
  private long task;
  private ByteArrayOutputStream received = new ByteArrayOutputStream();
  private int pieces;
  private boolean ready;
  private @Nullable Search search;

  public StandingPe(long token, int pe) {
    this.token = token;
    this.pe = pe;
  }

  /** Takes an order. A task with a missing piece is dropped. */
  public void accept(Order order) {
    if (!(order instanceof Order.Piece next) || next.task() != task || next.index() != pieces) {
      close();
    }
    if (order instanceof Order.Piece piece && piece.index() == pieces) {
      task = piece.task();
      received.writeBytes(piece.bytes());
      ready = ++pieces == piece.count();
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

  /** Works for a round. It never throws. */
  public Report work() {
    Report report;
    try {
      if (search == null) {
        search = new Search(Task.fromBytes(received.toByteArray()));
        received = new ByteArrayOutputStream();
      }
      report = search.round();
    } catch (InvalidInputException refusal) {
      report = Report.refused(token, pe, task, refusal);
    } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
      close();
      report = Report.ended(token, pe, task, Outcome.FAILED, Failure.describe("PE " + pe, failure));
    }
    if (report.outcome() != Outcome.GOES_ON) {
      close();
    }
    return report;
  }

  /** Drops its task. It may take another. */
  @Override
  public void close() {
    received = new ByteArrayOutputStream();
    pieces = 0;
    ready = false;
    search = null;
  }

  private final class Search {
    private final Planner.Plans plans;
    private final int offered;
    private final ProcessingElement element = new ProcessingElement();
    private final Arbiter arbiter = new Arbiter();
    private final ArrayDeque<Grant> grants = new ArrayDeque<>();
    private Verdict verdict = Verdict.NONE;

    Search(Task given) {
      plans = Planner.plan(token, "", given.problem(), given.options(), given.seed(), 1);
      offered = given.offered();
      grants.add(plans.pes().get(0).firstGrant());
    }

    Report round() {
      Burst own = element.accept(plans.pes().get(0), grants.remove()).orElseThrow();
      arbiter.receive(own);
      // Its clock stands still: only the arbiter of the standing run knows when time is up.
      Arbiter.Decision decision = arbiter.decide(plans.arbiter(), 0);
      grants.addAll(decision.grants());
      boolean gained = decision.gained() || decision.opened();
      double[] values = new double[0];
      if (gained || plans.arbiter().problem().kind().hasValues()) {
        Snapshot best = arbiter.snapshot(plans.arbiter(), 0);
        verdict = new Verdict(best.status(), best.bound(), List.of());
        values = gained ? valuesOf(best) : values;
      }
      Result result = decision.result();
      if (result == null) {
        Outcome outcome = own.round() >= MOST_ROUNDS ? Outcome.SPENT : Outcome.GOES_ON;
        return new Report(token, pe, task, own.activity(), values, verdict, outcome, "");
      }
      Double bound =
          result.status() == Status.OPTIMAL ? (Double) result.objective() : result.bound();
      return new Report(
          token,
          pe,
          task,
          own.activity(),
          values,
          new Verdict(result.status(), bound, result.conflict()),
          result.stopReason() == StopReason.FAILED ? Outcome.FAILED : Outcome.DONE,
          result.message());
    }

    private double[] valuesOf(Snapshot best) {
      Problem problem = plans.arbiter().problem();
      DoubleStream values =
          problem.kind().hasValues()
              ? best.values().stream().mapToDouble(value -> value)
              : Arrays.stream(problem.values(best.assignment()));
      return values.limit(offered).toArray();
    }
  }
}
