package org.neurosa.jobs.operators;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.standing.Report;
import org.neurosa.engine.standing.StandingPe;
import org.neurosa.jobs.loop.FairScheduler;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.PlanPieces;
import org.neurosa.jobs.loop.StandingPes;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/**
 * Hosts the processing elements: a plan or a grant goes in, a burst comes out. Grants are read as
 * they come, and worked on whenever the input is empty. A checkpoint neither waits for them nor
 * holds them, since the arbiter repeats every unanswered grant after a restore.
 *
 * <p>The rounds of a large plan and of a standing run are worked on another thread, one at a time,
 * so that small runs pass them. A checkpoint waits for the former. The latter touch no state. The
 * first round of a large plan or task builds the PE, which can take seconds, so all other rounds go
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
  static final int IDLE_MAILS = 2;

  /** The first round of a smaller plan takes some tens of milliseconds. */
  static final int LARGE_PLAN_BYTES = 1 << 20;

  private transient MailboxExecutor mailbox;
  private transient PeSlot slot;

  /**
   * A large plan, while its first round is under way. Until that ends, its PE drops every grant.
   */
  private transient ValueState<ToPe> unopened;

  private transient PlanPieces pieces;
  private transient FairScheduler scheduler;
  private transient StandingPes standing;
  private transient ExecutorService background;
  private transient ExecutorService opener;
  private transient ExecutorService largeRounds;

  /** Waits for the round of a large plan that is under way, and deals with its burst. */
  private transient @Nullable ThrowingRunnable<IOException> unfinished;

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
    largeRounds = Threads.prompt("neurosa-large-rounds");
    slot =
        new PeSlot(
            getRuntimeContext().getState(new ValueStateDescriptor<>("plan", StreamTypes.PE_PLAN)),
            getRuntimeContext().getState(new ValueStateDescriptor<>("element", StreamTypes.PE)));
    unopened =
        getRuntimeContext().getState(new ValueStateDescriptor<>("unopened", StreamTypes.TO_PE));
    pieces = new PlanPieces();
    for (PeKey key :
        this.<PeKey>getKeyedStateBackend().getKeys("unopened", VoidNamespace.INSTANCE).toList()) {
      setCurrentKey(key);
      openAside((ToPe.Planned) unopened.value());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The mail joins the round, and fails with it.
  private void openAside(ToPe.Planned planned) {
    PeKey key = planned.key();
    CompletableFuture<PeSlot.Opened> round =
        CompletableFuture.supplyAsync(() -> PeSlot.firstRound(planned), opener);
    round.whenComplete(
        (opened, failure) ->
            post(
                () -> {
                  if (!finished) {
                    setCurrentKey(key);
                    unopened.clear();
                    slot.open(round.join()).ifPresent(this::emit);
                  }
                }));
  }

  @Override
  public void processElement(StreamRecord<ToPe> record) throws IOException {
    ToPe input = pieces.pass(record.getValue()).orElse(null);
    idleMails = 0;
    if (input instanceof ToPe.Planned large && large.plan().length >= LARGE_PLAN_BYTES) {
      unopened.update(large);
      openAside(large);
    } else if (input instanceof ToPe.Planned) {
      answer(input);
    } else if (input instanceof ToPe.Ordered order) {
      standing.accept(order);
      mail();
    } else if (input != null && !slot.isEmpty()) {
      scheduler.add(input, slot.hasLongRounds());
      if (scheduler.waiting() > MOST_WAITING) {
        finishLargeRound();
      }
      if (scheduler.waiting() > MOST_WAITING && scheduler.mayServe()) {
        scheduler.serve(this::answer);
      }
      mail();
    }
  }

  private void mail() {
    if (!mailed && scheduler.mayServe()) {
      mailed = true;
      post(this::serveIfIdle);
    }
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
      if (scheduler.mayServe()) {
        scheduler.serve(this::answer);
      }
    }
    mail();
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws IOException {
    finishLargeRound();
  }

  /** No burst may follow the end of the data. */
  @Override
  public void finish() throws IOException {
    finishLargeRound();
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
      if (input instanceof ToPe.Granted granted && !slot.isEmpty() && slot.hasLongRounds()) {
        startLargeRound(granted);
      } else {
        conclude(input, slot.accept(input));
      }
    }
    return System.nanoTime() - start;
  }

  private void conclude(ToPe input, Optional<Burst> burst) throws IOException {
    burst.ifPresent(this::emit);
    if (slot.isEmpty()) {
      scheduler.remove(input.key());
    } else if (input instanceof ToPe.Granted granted && slot.isWaitingWith(granted.grant())) {
      scheduler.repeat(granted);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The mail joins the round, and fails with it.
  private void startLargeRound(ToPe.Granted input) throws IOException {
    long start = System.nanoTime();
    scheduler.lend(input.key());
    CompletableFuture<Optional<Burst>> round =
        CompletableFuture.supplyAsync(slot.round(input.grant()), largeRounds);
    ThrowingRunnable<IOException> rest =
        () -> {
          Optional<Burst> burst = round.join();
          setCurrentKey(input.key());
          conclude(input, slot.finish(burst));
          scheduler.takeBack();
          scheduler.charge(input.key(), System.nanoTime() - start);
          mail();
        };
    unfinished = rest;
    round.whenComplete(
        (burst, failure) ->
            post(
                () -> {
                  if (rest.equals(unfinished)) {
                    finishLargeRound();
                  }
                }));
  }

  private void finishLargeRound() throws IOException {
    ThrowingRunnable<IOException> rest = unfinished;
    unfinished = null;
    if (rest != null) {
      rest.run();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The mail joins the round, and fails with it.
  private void workAside(ToPe turn, StandingPe pe) {
    StandingPes lender = standing;
    long start = System.nanoTime();
    boolean plans = pe.isAboutToPlanLargeTask();
    if (!plans) {
      scheduler.lend(turn.key());
    }
    CompletableFuture<Report> round =
        CompletableFuture.supplyAsync(pe::work, plans ? opener : background);
    round.whenComplete(
        (report, failure) ->
            post(
                () -> {
                  if (lender.equals(standing)) {
                    output.collect(new StreamRecord<>(new ToArbiter.Reported(round.join())));
                    if (!plans) {
                      scheduler.takeBack();
                    }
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
      largeRounds.shutdownNow();
      standing.close();
    }
    super.close();
  }

  private void emit(Burst burst) {
    output.collect(new StreamRecord<>(new ToArbiter.Fired(burst)));
  }
}
