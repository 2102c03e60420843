package org.neurosa.engine.run;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * The changing state of a PE: a grant goes in, a burst comes out. It buffers nothing.
 *
 * <p>Only a plan creates one, and is answered as {@link PePlan#firstGrant()}. After a burst that
 * has an {@link Burst#end()}, the driver frees the PE and its plan.
 */
public final class ProcessingElement {
  private long expected;
  private Machine.@Nullable Neurons neurons;

  /** The neurons of a restored PE. Their potentials are rebuilt when the next grant comes. */
  private byte[] saved = new byte[0];

  /** Answers the grant that it expects, or an END that is due; it drops any other. */
  public Optional<Burst> accept(PePlan plan, Grant grant) {
    StopReason end = grant.end();
    if (end != null && grant.number() <= expected) {
      return Optional.of(Burst.ended(plan.token(), plan.pe(), expected, end, ""));
    }
    if (grant.number() != expected) {
      return Optional.empty();
    }
    try {
      Machine.Report report = neurons(plan).work(grant);
      return Optional.of(
          new Burst(
              plan.token(), plan.pe(), expected++, report.activity(), report.offer(), null, ""));
    } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
      neurons = null;
      String message = Failure.describe("PE " + plan.pe(), failure);
      return Optional.of(
          Burst.ended(plan.token(), plan.pe(), expected, StopReason.FAILED, message));
    }
  }

  private Machine.Neurons neurons(PePlan plan) {
    if (neurons == null) {
      neurons = Machines.of(plan.mapping()).neurons(plan);
      if (expected > 0) {
        neurons.load(new StateReader(saved));
      }
      saved = new byte[0];
    }
    return neurons;
  }

  public byte[] toBytes() {
    byte[] body = saved;
    if (neurons != null) {
      var out = new StateWriter();
      neurons.save(out);
      body = out.toBytes();
    }
    return StateWriter.versioned().putLong(expected).putBytes(body).toBytes();
  }

  public static ProcessingElement fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    var element = new ProcessingElement();
    element.expected = in.getLong();
    element.saved = in.getBytes();
    return element;
  }
}
