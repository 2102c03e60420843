package org.neurosa.jobs.operators;

import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/** Runs the processing elements: a plan or a grant goes in, a burst comes out. */
public final class ProcessingElementFunction extends KeyedProcessFunction<PeKey, ToPe, ToArbiter> {
  private static final long serialVersionUID = 1;

  private transient PeSlot slot;

  @Override
  public void open(OpenContext context) {
    slot =
        new PeSlot(
            getRuntimeContext().getState(new ValueStateDescriptor<>("plan", StreamTypes.PE_PLAN)),
            getRuntimeContext().getState(new ValueStateDescriptor<>("element", StreamTypes.PE)));
  }

  @Override
  public void processElement(ToPe input, Context context, Collector<ToArbiter> bursts)
      throws IOException {
    slot.accept(input).map(ToArbiter.Fired::new).ifPresent(bursts::collect);
  }
}
