package org.neurosa.jobs.operators;

import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.flink.Sinks;

/** An operator at parallelism 1, with state that has no key, and a periodic timer. */
abstract class TickingOperator<I, O> extends AbstractStreamOperator<O>
    implements OneInputStreamOperator<I, O> {
  private static final long serialVersionUID = 1;
  private static final long TICK_MILLIS = 50;

  private static final long IDLE_TICK_MILLIS = 1000;

  private transient @Nullable MailboxExecutor mailbox;
  private transient boolean finished;

  /** Set while the next tick is far off. */
  private transient @Nullable ScheduledFuture<?> sleep;

  /** Counts the timers, so that one that fires after it was replaced does nothing. */
  private transient long timers;

  /**
   * Runs between records, on the operator's thread. Returns whether anything waits for the clock.
   */
  abstract boolean tick(long nowMillis);

  @Override
  public void open() throws Exception {
    tickLater(true);
  }

  @Override
  public void setMailboxExecutor(MailboxExecutor executor) {
    super.setMailboxExecutor(executor);
    mailbox = executor;
  }

  final MailboxExecutor mailbox() {
    return Objects.requireNonNull(mailbox);
  }

  /**
   * Lets any thread hand a task to the operator's. A job that stops drops it, and its last
   * savepoint holds the state from before the work that led to it.
   */
  final void post(Runnable task) {
    try {
      mailbox()
          .execute(
              () -> {
                if (!finished) {
                  task.run();
                  wake();
                }
              },
              "work that is done");
    } catch (RejectedExecutionException stopping) {
      LOG.debug("The job stops while another thread is at work.");
    }
  }

  /** No record may follow the end of the data. */
  @Override
  public void finish() {
    finished = true;
  }

  /** Brings the next tick near. Call it when something may have begun to wait for the clock. */
  final void wake() {
    if (sleep != null) {
      sleep.cancel(false);
      tickLater(true);
    }
  }

  /** Counts from the end of a tick, so that ticks cannot starve records or checkpoints. */
  private void tickLater(boolean soon) {
    long number = ++timers;
    ScheduledFuture<?> timer =
        getProcessingTimeService()
            .registerTimer(
                now() + (soon ? TICK_MILLIS : IDLE_TICK_MILLIS),
                time -> {
                  if (number == timers) {
                    sleep = null;
                    tickLater(tick(now()));
                  }
                });
    sleep = soon ? null : timer;
  }

  final Answered readAnswered(KafkaSettings kafka) {
    return Sinks.answeredOf(getRuntimeContext().getJobInfo(), getRuntimeContext().getTaskInfo())
        .catchUp(kafka);
  }

  final long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  final <T> ListState<T> state(String name, TypeInformation<T> type) throws Exception {
    return getOperatorStateBackend().getListState(new ListStateDescriptor<>(name, type));
  }

  final void emit(O value) {
    output.collect(new StreamRecord<>(value));
  }

  final <T> void emit(OutputTag<T> side, T value) {
    output.collect(side, new StreamRecord<>(value));
  }
}
