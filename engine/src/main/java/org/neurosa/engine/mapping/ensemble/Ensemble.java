package org.neurosa.engine.mapping.ensemble;

import java.util.Collections;
import java.util.List;
import org.neurosa.Options;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.ModelEncoding;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The default mapping: every PE searches the whole problem, and offers its best. */
public final class Ensemble implements Mapper {
  /** A PE's settings. Those of versions 1 and 2 end after {@code top}. */
  record ForPes(int variables, int top, boolean exact, boolean timed) {
    byte[] toBytes() {
      return new StateWriter()
          .putInt(variables)
          .putInt(top)
          .putBoolean(exact)
          .putBoolean(timed)
          .toBytes();
    }

    static ForPes read(byte[] bytes) {
      var in = new StateReader(bytes);
      return new ForPes(
          in.getInt(),
          in.getInt(),
          in.hasMore() && in.getBoolean(),
          in.hasMore() && in.getBoolean());
    }
  }

  /** The arbiter's settings. Versions 1 and 2 had none. */
  record ForArbiter(boolean sendsStates, boolean startsCold) {
    byte[] toBytes() {
      return new StateWriter().putBoolean(sendsStates).putBoolean(startsCold).toBytes();
    }

    static ForArbiter read(byte[] bytes) {
      var in = new StateReader(bytes);
      return new ForArbiter(in.hasMore() && in.getBoolean(), in.hasMore() && in.getBoolean());
    }
  }

  @Override
  public int grantsAhead() {
    return 6;
  }

  @Override
  public Layout layOut(Encoding encoding, Options options, int pes) {
    List<Network> networks = encoding.networks();
    Temperatures ends = networks.get(0).temperatures();
    int size =
        encoding instanceof ModelEncoding model
            ? model.searched().variables()
            : encoding.problem().variables();
    boolean sendsStates = encoding instanceof ModelEncoding;
    var settings =
        new ForPes(size, options.top(), options.exact(), !Limits.of(options).isWorkAlone());
    return new Layout(
        Collections.nCopies(pes, new Slice(networks, settings.toBytes())),
        new ForArbiter(sendsStates, options.initial().isEmpty()).toBytes(),
        ends.hot(),
        networks.stream().mapToDouble(network -> network.temperatures().cold()).min().orElseThrow(),
        sendsStates ? 32 + 16L * size : 0,
        networks.stream().flatMap(network -> network.warnings().stream()).toList());
  }

  @Override
  public Neurons neurons(PePlan plan, KernelChoice kernels) {
    return new EnsembleNeurons(plan, kernels);
  }

  @Override
  public Policy policy(Plan plan, State start) {
    return new EnsemblePolicy(plan);
  }
}
