package org.neurosa.engine.standing;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Proofs.Verdict;
import org.neurosa.engine.mapping.ensemble.ScoredOffer;
import org.neurosa.engine.network.State;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.Failure;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.run.ProcessingElement;
import org.neurosa.engine.standing.Report.Outcome;
import org.neurosa.engine.strategy.Offer;

/**
 * A PE of a standing run. It holds only its latest task, which it solves as an ordinary run of its
 * own. Nothing of it is worth a checkpoint: after a crash the arbiter hands out new tasks.
 */
public final class StandingPe implements AutoCloseable {
  /** Bounds the work of a PE whose arbiter has gone, or whose order to stop was lost. */
  private static final int MOST_ROUNDS = 600;

  private static final int LARGE_TASK_BYTES = 256 << 10;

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

  /** Returns whether its next round has first to read and plan a task, which can take seconds. */
  public boolean isAboutToPlanLargeTask() {
    return search == null && received.size() >= LARGE_TASK_BYTES;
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
    if (search != null) {
      search.element.close();
    }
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
      plans = Planner.plan(token, "", given.region().problem(), given.options(), given.seed(), 1);
      offered = given.region().variables().length;
      grants.add(plans.pes().get(0).firstGrant());
    }

    Report round() {
      Burst own = element.accept(plans.pes().get(0), grants.remove()).orElseThrow();
      arbiter.receive(own);
      // Its clock stands still: only the arbiter of the standing run knows when time is up.
      Arbiter.Decision decision = arbiter.decide(plans.arbiter(), 0);
      grants.addAll(decision.grants());
      boolean gained = decision.gained() || decision.opened();
      State state = State.NONE;
      Problem problem = plans.arbiter().problem();
      // A snapshot visits every variable, and only a model's bound moves without a gain.
      if (gained || !problem.rows().isEmpty()) {
        Snapshot best = arbiter.snapshot(plans.arbiter(), 0);
        verdict = new Verdict(best.status(), best.bound(), best.gap(), List.of());
        state = gained ? freePart(problem, best) : state;
      }
      Result result = decision.result();
      Outcome outcome = own.round() >= MOST_ROUNDS ? Outcome.SPENT : Outcome.GOES_ON;
      if (result != null) {
        verdict = new Verdict(result.status(), result.bound(), result.gap(), result.conflict());
        outcome = result.stopReason() == StopReason.FAILED ? Outcome.FAILED : Outcome.DONE;
      }
      List<String> warnings =
          own.offer().length > 0
              ? ScoredOffer.fromBytes(own.offer()).offer().warnings()
              : List.of();
      var offer =
          new Offer(
              false, 0, state, List.of(), List.of(), verdict.proof(problem.sense()), warnings);
      return new Report(
          token,
          pe,
          task,
          own.activity(),
          offer,
          verdict.status(),
          outcome,
          result == null ? "" : result.message());
    }

    private State freePart(Problem problem, Snapshot best) {
      double[] numbers = new double[offered];
      for (int v = 0; v < offered; v++) {
        double value =
            problem.kind().hasValues() ? best.values().get(v) : best.assignment().charAt(v) - '0';
        numbers[v] = problem.domain(v).type() == Domain.Type.SPIN ? Math.max(0, value) : value;
      }
      return State.of(numbers);
    }
  }
}
