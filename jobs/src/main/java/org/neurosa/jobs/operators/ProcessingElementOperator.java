package org.neurosa.jobs.operators;

import java.io.IOException;
import java.util.concurrent.RejectedExecutionException;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.jobs.loop.FairScheduler;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.StandingPes;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/**
 * Hosts the processing elements: a plan or a grant goes in, a burst comes out. Grants are read as
 * they come, and worked on whenever the input is empty. A checkpoint neither waits for them nor
 * holds them, since the arbiter repeats every unanswered grant after a restore.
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

  private transient MailboxExecutor mailbox;
  private transient PeSlot slot;
  private transient FairScheduler scheduler;
  private transient StandingPes standing;
  private transient boolean mailed;
  private transient int idleMails;

  @Override
  public void setMailboxExecutor(MailboxExecutor executor) {
    super.setMailboxExecutor(executor);
    mailbox = executor;
  }

  @Override
  public void open() {
    scheduler = new FairScheduler();
    standing = new StandingPes(scheduler);
    slot =
        new PeSlot(
            getRuntimeContext().getState(new ValueStateDescriptor<>("plan", StreamTypes.PE_PLAN)),
            getRuntimeContext().getState(new ValueStateDescriptor<>("element", StreamTypes.PE)));
  }

  @Override
  public void processElement(StreamRecord<ToPe> record) throws IOException {
    ToPe input = record.getValue();
    idleMails = 0;
    if (input instanceof ToPe.Planned) {
      answer(input);
    } else if (StandingPes.concerns(input)) {
      standing.accept(input);
      mail();
    } else if (!slot.isEmpty()) {
      scheduler.add(input);
      if (scheduler.waiting() > MOST_WAITING) {
        standing.requeue(scheduler.serve(this::answer));
      }
      mail();
    }
  }

  private void mail() {
    if (!mailed && scheduler.waiting() > 0) {
      mailed = true;
      try {
        mailbox.execute(MailboxExecutor.MailOptions.deferrable(), this::serveIfIdle, "a grant");
      } catch (RejectedExecutionException stopping) {
        LOG.debug("The job stops with {} grants waiting.", scheduler.waiting());
      }
    }
  }

  private void serveIfIdle() throws IOException {
    mailed = false;
    if (idleMails++ == IDLE_MAILS) {
      idleMails = 0;
      if (scheduler.waiting() > 0) {
        standing.requeue(scheduler.serve(this::answer));
      }
    }
    mail();
  }

  /** No burst may follow the end of the data. */
  @Override
  public void finish() {
    scheduler = new FairScheduler();
    standing = new StandingPes(scheduler);
  }

  /** Returns the nanoseconds that it took. */
  private long answer(ToPe input) throws IOException {
    long start = System.nanoTime();
    if (StandingPes.concerns(input)) {
      standing.work(input).ifPresent(this::emit);
    } else {
      setCurrentKey(input.key());
      slot.accept(input).ifPresent(this::emit);
      if (slot.isEmpty()) {
        scheduler.remove(input.key());
      }
    }
    return System.nanoTime() - start;
  }

  private void emit(Burst burst) {
    output.collect(new StreamRecord<>(new ToArbiter.Fired(burst)));
  }
}
