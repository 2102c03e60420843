package org.neurosa.jobs.operators;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.runtime.state.OperatorStateCheckpointOutputStream;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StatePartitionStreamProvider;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.jspecify.annotations.Nullable;
import org.neurosa.jobs.loop.ToArbiter;

/**
 * Keeps the standing runs in the arbiter's raw state, since Flink writes managed operator state one
 * byte at a time, from a copy. A run is two blocks: its problem's last copy, and all the rest. A
 * checkpoint only names a block that has not changed, while a savepoint holds all.
 */
final class StandingRunsState {
  /** Version 0.2.0 wrote no layout, but began with the length of a block, which is larger. */
  private static final int LAYOUT = 1;

  private StandingRunsState() {}

  /** Writes the runs and their waiting requests. Without {@code files}, it writes every block. */
  static void write(
      List<ToArbiter> messages, StateSnapshotContext context, @Nullable BlockFiles files)
      throws Exception {
    for (ToArbiter message : messages) {
      OperatorStateCheckpointOutputStream raw = context.getRawOperatorStateOutput();
      raw.startNewPartition();
      var out = new DataOutputStream(raw);
      out.writeInt(LAYOUT);
      if (message instanceof ToArbiter.Stands run) {
        write(run, () -> run.withBase(new byte[0]).toBytes(), files, out);
        write(run.history().base(), run.history()::base, files, out);
      } else {
        write(message, message::toBytes, null, out);
      }
    }
  }

  private static void write(
      Object block, Supplier<byte[]> bytes, @Nullable BlockFiles files, DataOutputStream out)
      throws IOException {
    String file = files == null ? "" : files.find(block, bytes);
    out.writeUTF(file);
    if (file.isEmpty()) {
      byte[] content = bytes.get();
      out.writeInt(content.length);
      out.write(content);
    }
  }

  static List<ToArbiter> read(StateInitializationContext context, BlockFiles files)
      throws IOException {
    var messages = new ArrayList<ToArbiter>();
    for (StatePartitionStreamProvider partition : context.getRawOperatorStateInputs()) {
      var in = new DataInputStream(partition.getStream());
      int first = in.readInt();
      ToArbiter message = ToArbiter.fromBytes(first == LAYOUT ? block(in, files) : next(in, first));
      if (message instanceof ToArbiter.Stands run) {
        message = run.withBase(first == LAYOUT ? block(in, files) : next(in, in.readInt()));
      }
      messages.add(message);
    }
    return messages;
  }

  private static byte[] block(DataInputStream in, BlockFiles files) throws IOException {
    String file = in.readUTF();
    return file.isEmpty() ? next(in, in.readInt()) : files.read(file);
  }

  private static byte[] next(DataInputStream in, int length) throws IOException {
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
