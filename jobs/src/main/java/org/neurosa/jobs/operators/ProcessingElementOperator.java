package org.neurosa.jobs.operators;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.ThrowingRunnable;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.standing.Report;
import org.neurosa.engine.standing.StandingPe;
import org.neurosa.jobs.loop.FairScheduler;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.StandingPes;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/**
 * Hosts the processing elements: a plan or a grant goes in, a burst comes out. Grants are read as
 * they come, and worked on whenever the input is empty. A checkpoint neither waits for them nor
 * holds them, since the arbiter repeats every unanswered grant after a restore.
 *
 * <p>While a checkpoint's barrier waits here, the arbiter takes no changes. So a standing run's
 * round, which touches no state, is worked on a thread of its own. No other round starts meanwhile.
 * The first round of a large plan or task builds the PE, which can take seconds, so other rounds go
 * on beside it.
 */
@SuppressWarnings("NullAway.Init") // Flink hands over the mailbox and calls open before all else.
public final class ProcessingElementOperator extends AbstractStreamOperator<ToArbiter>
    implements OneInputStreamOperator<ToPe, ToArbiter> {
  private static final long serialVersionUID = 1;

  /** Beyond this many waiting grants, the input has to wait. */
  private static final int MOST_WAITING = 16_384;

  /**
   * After this many mails with no record between them, the input is empty. Flink reads a record
   * between two mails, unless the first is the one that wakes its input.
   */
  private static final int IDLE_MAILS = 2;

  /** The first round of a smaller plan takes some tens of milliseconds. */
  static final int LARGE_PLAN_BYTES = 1 << 20;

  private transient MailboxExecutor mailbox;
  private transient PeSlot slot;
  private transient FairScheduler scheduler;
  private transient StandingPes standing;
  private transient ExecutorService background;
  private transient ExecutorService opener;
  private transient boolean finished;
  private transient boolean mailed;
  private transient int idleMails;

  @Override
  public void setMailboxExecutor(MailboxExecutor executor) {
    super.setMailboxExecutor(executor);
    mailbox = executor;
  }

  @Override
  public void open() throws IOException {
    scheduler = new FairScheduler();
    standing = new StandingPes(scheduler);
    background = Threads.yielding("neurosa-standing-pe");
    opener = Threads.yielding("neurosa-first-rounds");
    slot =
        new PeSlot(
            getRuntimeContext().getState(new ValueStateDescriptor<>("plan", StreamTypes.PE_PLAN)),
            getRuntimeContext().getState(new ValueStateDescriptor<>("element", StreamTypes.PE)));
    for (PeKey key :
        this.<PeKey>getKeyedStateBackend().getKeys("plan", VoidNamespace.INSTANCE).toList()) {
      setCurrentKey(key);
      if (slot.isUnopened()) {
        openAside(key);
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The mail joins the round, and fails with it.
  private void openAside(PeKey key) throws IOException {
    CompletableFuture<PeSlot.Opened> round =
        CompletableFuture.supplyAsync(slot.firstRound(), opener);
    round.whenComplete(
        (opened, failure) ->
            post(
                () -> {
                  if (!finished) {
                    setCurrentKey(key);
                    slot.open(round.join()).ifPresent(this::emit);
                  }
                }));
  }

  @Override
  public void processElement(StreamRecord<ToPe> record) throws IOException {
    ToPe input = record.getValue();
    idleMails = 0;
    if (input instanceof ToPe.Planned large && large.plan().length >= LARGE_PLAN_BYTES) {
      slot.hold(large).ifPresent(this::emit);
      if (slot.isUnopened()) {
        openAside(large.key());
      }
    } else if (input instanceof ToPe.Planned) {
      answer(input);
    } else if (input instanceof ToPe.Ordered order) {
      standing.accept(order);
      mail();
    } else if (!slot.isEmpty()) {
      scheduler.add(input);
      if (scheduler.waiting() > MOST_WAITING) {
        scheduler.serve(this::answer);
      }
      mail();
    }
  }

  private void mail() {
    if (!mailed && mayServe()) {
      mailed = true;
      post(this::serveIfIdle);
    }
  }

  private boolean mayServe() {
    return scheduler.waiting() > 0 && !standing.hasLent();
  }

  private void post(ThrowingRunnable<Exception> task) {
    try {
      mailbox.execute(MailboxExecutor.MailOptions.deferrable(), task, "a grant");
    } catch (RejectedExecutionException stopping) {
      LOG.debug("The job stops with grants waiting.");
    }
  }

  private void serveIfIdle() throws IOException {
    mailed = false;
    if (idleMails++ == IDLE_MAILS) {
      idleMails = 0;
      if (mayServe()) {
        scheduler.serve(this::answer);
      }
    }
    mail();
  }

  /** No burst may follow the end of the data. */
  @Override
  public void finish() {
    finished = true;
    standing.close();
    scheduler = new FairScheduler();
    standing = new StandingPes(scheduler);
  }

  /** Returns the nanoseconds that it took. */
  private long answer(ToPe input) throws IOException {
    long start = System.nanoTime();
    if (input instanceof ToPe.Ordered) {
      standing.lend(input).ifPresent(pe -> workAside(input, pe));
    } else {
      setCurrentKey(input.key());
      slot.accept(input).ifPresent(this::emit);
      if (slot.isEmpty()) {
        scheduler.remove(input.key());
      } else if (input instanceof ToPe.Granted granted && slot.isWaitingWith(granted.grant())) {
        scheduler.repeat(granted);
      }
    }
    return System.nanoTime() - start;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The mail joins the round, and fails with it.
  private void workAside(ToPe turn, StandingPe pe) {
    StandingPes lender = standing;
    long start = System.nanoTime();
    CompletableFuture<Report> round =
        CompletableFuture.supplyAsync(pe::work, pe.isAboutToPlanLargeTask() ? opener : background);
    round.whenComplete(
        (report, failure) ->
            post(
                () -> {
                  if (lender.equals(standing)) {
                    output.collect(new StreamRecord<>(new ToArbiter.Reported(round.join())));
                    standing.takeBack(turn, pe, System.nanoTime() - start);
                    mail();
                  }
                }));
  }

  @Override
  public void close() throws Exception {
    if (background != null) {
      background.shutdownNow();
      opener.shutdownNow();
      standing.close();
    }
    super.close();
  }

  private void emit(Burst burst) {
    output.collect(new StreamRecord<>(new ToArbiter.Fired(burst)));
  }
}
