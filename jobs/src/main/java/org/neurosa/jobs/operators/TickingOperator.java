package org.neurosa.jobs.operators;

import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.flink.Sinks;

/** An operator at parallelism 1, with state that has no key, and a periodic timer. */
abstract class TickingOperator<I, O> extends AbstractStreamOperator<O>
    implements OneInputStreamOperator<I, O> {
  private static final long serialVersionUID = 1;
  private static final long TICK_MILLIS = 50;

  /** Runs between records, on the operator's thread. */
  abstract void tick(long nowMillis);

  @Override
  public void open() throws Exception {
    tickLater();
  }

  /** Counts from the end of a tick, so that ticks cannot starve records or checkpoints. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failing timer fails the task.
  private void tickLater() {
    getProcessingTimeService()
        .registerTimer(
            now() + TICK_MILLIS,
            time -> {
              tick(now());
              tickLater();
            });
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
