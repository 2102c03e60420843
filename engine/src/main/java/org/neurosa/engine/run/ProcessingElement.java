package org.neurosa.engine.run;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The changing state of a PE: a grant goes in, a burst comes out. It buffers nothing.
 *
 * <p>Only a plan creates one, and is answered as {@link PePlan#firstGrant()}. After a burst that
 * has an {@link Burst#end()}, the driver frees the PE and its plan.
 */
public final class ProcessingElement {
  private final KernelChoice kernels;
  private long expected;
  private boolean waiting;
  private Mapper.@Nullable Neurons neurons;

  /** The neurons of a restored PE. Their potentials are rebuilt when the next grant comes. */
  private byte[] saved = new byte[0];

  public ProcessingElement() {
    this(KernelChoice.fromEnvironment());
  }

  public ProcessingElement(KernelChoice kernels) {
    this.kernels = kernels;
  }

  /**
   * Answers the grant that it expects, or an END that is due; it drops any other. If it {@linkplain
   * #isWaitingWith waits} afterwards, it needs the same grant again.
   */
  public Optional<Burst> accept(PePlan plan, Grant grant) {
    StopReason end = grant.end();
    if (end != null && (grant.number() <= expected || (waiting && grant.round() < expected))) {
      close();
      return Optional.of(Burst.ended(plan.token(), plan.pe(), expected, end, ""));
    }
    if (grant.number() != expected) {
      return Optional.empty();
    }
    try {
      Optional<Mapper.Report> done = neurons(plan).work(grant);
      waiting = done.isEmpty();
      return done.map(
          report ->
              new Burst(
                  plan.token(),
                  plan.pe(),
                  expected++,
                  report.activity(),
                  report.offer(),
                  null,
                  ""));
    } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
      close();
      neurons = null;
      waiting = false;
      String message = Failure.describe("PE " + plan.pe(), failure);
      return Optional.of(
          Burst.ended(plan.token(), plan.pe(), expected, StopReason.FAILED, message));
    }
  }

  /**
   * Ends what the PE has going on outside this process. A driver calls it when it drops a PE that
   * has not ended.
   */
  public void close() {
    if (neurons != null) {
      neurons.close();
    }
  }

  /**
   * Returns whether this grant waits for HiGHS. It then obeys an END ahead of its turn, if it has
   * answered the round at which the run ended.
   */
  public boolean isWaitingWith(Grant grant) {
    return waiting && grant.end() == null && grant.number() == expected;
  }

  private Mapper.Neurons neurons(PePlan plan) {
    if (neurons == null) {
      neurons = Mappers.of(plan.mapping()).neurons(plan, kernels);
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
    return StateWriter.versioned().putInt(Grant.ENGINE).putLong(expected).putBytes(body).toBytes();
  }

  /** Restores a PE. One that another engine saved keeps nothing, and waits for grant 0. */
  public static ProcessingElement fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    var element = new ProcessingElement();
    if (in.version() > 1 && in.getInt() == Grant.ENGINE) {
      element.expected = in.getLong();
      element.saved = in.getBytes();
    }
    return element;
  }
}
