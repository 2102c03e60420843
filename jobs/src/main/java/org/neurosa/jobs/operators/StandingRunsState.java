package org.neurosa.jobs.operators;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.state.OperatorStateCheckpointOutputStream;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StatePartitionStreamProvider;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.neurosa.jobs.loop.ToArbiter;

/**
 * Keeps the standing runs in the arbiter's raw state. Flink writes managed operator state one byte
 * at a time, from a copy, and every checkpoint holds every problem, also those that rest.
 */
final class StandingRunsState {
  private StandingRunsState() {}

  static void write(List<ToArbiter> messages, StateSnapshotContext context) throws Exception {
    for (ToArbiter message : messages) {
      OperatorStateCheckpointOutputStream raw = context.getRawOperatorStateOutput();
      raw.startNewPartition();
      var out = new DataOutputStream(raw);
      for (byte[] bytes :
          message instanceof ToArbiter.Stands run
              ? List.of(run.withBase(new byte[0]).toBytes(), run.history().base())
              : List.of(message.toBytes())) {
        out.writeInt(bytes.length);
        out.write(bytes);
      }
    }
  }

  static List<ToArbiter> read(StateInitializationContext context) throws IOException {
    var messages = new ArrayList<ToArbiter>();
    for (StatePartitionStreamProvider partition : context.getRawOperatorStateInputs()) {
      var in = new DataInputStream(partition.getStream());
      ToArbiter message = ToArbiter.fromBytes(next(in));
      messages.add(message instanceof ToArbiter.Stands run ? run.withBase(next(in)) : message);
    }
    return messages;
  }

  private static byte[] next(DataInputStream in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }
}
