package org.neurosa.jobs.operators;

import java.io.IOException;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;
import org.neurosa.jobs.loop.Turns;

/**
 * Runs the processing elements: a plan or a grant goes in, a burst comes out. Grants are read as
 * they come, and then take {@link Turns}. All are answered before a checkpoint, which so holds
 * none.
 */
@SuppressWarnings("NullAway.Init") // Flink hands over the mailbox and calls open before all else.
public final class ProcessingElementOperator extends AbstractStreamOperator<ToArbiter>
    implements OneInputStreamOperator<ToPe, ToArbiter> {
  private static final long serialVersionUID = 1;

  /** Beyond this many waiting grants, the input has to wait. */
  private static final int MOST_WAITING = 4096;

  /** Flink reads a record between two mails, unless the first is the one that wakes its input. */
  private static final int QUIET_MAILS = 2;

  private transient MailboxExecutor mailbox;
  private transient PeSlot slot;
  private transient Turns turns;
  private transient boolean mailed;
  private transient int quietMails;

  @Override
  public void setMailboxExecutor(MailboxExecutor executor) {
    super.setMailboxExecutor(executor);
    mailbox = executor;
  }

  @Override
  public void open() {
    turns = new Turns();
    slot =
        new PeSlot(
            getRuntimeContext().getState(new ValueStateDescriptor<>("plan", StreamTypes.PE_PLAN)),
            getRuntimeContext().getState(new ValueStateDescriptor<>("element", StreamTypes.PE)));
  }

  @Override
  public void processElement(StreamRecord<ToPe> record) throws IOException {
    ToPe input = record.getValue();
    quietMails = 0;
    if (input instanceof ToPe.Planned || slot.isEmpty()) {
      answer(input);
    } else {
      turns.add(input);
      serveDownTo(MOST_WAITING);
      mail();
    }
  }

  private void mail() {
    if (!mailed && turns.waiting() > 0) {
      mailed = true;
      mailbox.execute(MailboxExecutor.MailOptions.deferrable(), this::serveIfQuiet, "a PE's turn");
    }
  }

  private void serveIfQuiet() throws IOException {
    mailed = false;
    if (quietMails++ == QUIET_MAILS) {
      quietMails = 0;
      serveDownTo(Math.max(0, turns.waiting() - 1));
    }
    mail();
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws IOException {
    serveDownTo(0);
  }

  @Override
  public void finish() throws IOException {
    serveDownTo(0);
  }

  private void serveDownTo(int waiting) throws IOException {
    while (turns.waiting() > waiting) {
      turns.serve(this::answer);
    }
  }

  /** Returns the nanoseconds that it took. */
  private long answer(ToPe input) throws IOException {
    long start = System.nanoTime();
    setCurrentKey(input.key());
    slot.accept(input)
        .ifPresent(burst -> output.collect(new StreamRecord<>(new ToArbiter.Fired(burst))));
    return System.nanoTime() - start;
  }
}
