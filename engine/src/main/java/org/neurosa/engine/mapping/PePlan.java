package org.neurosa.engine.mapping;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Mapping;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.formulation.ModelEncoding;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The unchanging part of a PE's state. It is immutable, and caches what follows from its networks,
 * so a state backend should share it and not copy it.
 *
 * @param networks of the whole problem, or this PE's slice
 * @param settings what else the mapping tells this PE
 * @param model the model itself, if HiGHS is to search it too
 */
public record PePlan(
    long token,
    int pe,
    int pes,
    Mapping mapping,
    long seed,
    List<Network> networks,
    byte[] settings,
    @Nullable ModelEncoding model) {

  /** Returns the grant that the plan stands for. */
  public Grant firstGrant() {
    return Grant.first(token, pe, 0);
  }

  /** Returns about how many neurons and synapses it holds. */
  public long size() {
    return networks.stream().mapToLong(Network::size).sum() + settings.length / Long.BYTES;
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putInt(pe).putInt(pes);
    out.putInt(mapping.ordinal()).putLong(seed).putInt(networks.size());
    networks.forEach(network -> network.write(out));
    out.putBytes(settings).putBoolean(model != null);
    if (model != null) {
      Plan.write(model, out);
    }
    return out.toBytes();
  }

  /** Returns whether another PE of its run has the same to search. */
  public boolean hasContentOf(PePlan other) {
    return networks.equals(other.networks) && Arrays.equals(settings, other.settings);
  }

  /** Turns the beginning of a packed plan into that of another PE with the same content. */
  public static void address(byte[] packed, int pe) {
    ByteBuffer.wrap(packed).putInt(Integer.BYTES + Long.BYTES, pe);
  }

  public static PePlan fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    long token = in.getLong();
    int pe = in.getInt();
    int pes = in.getInt();
    Mapping mapping = Mapping.values()[in.getInt()];
    long seed = in.getLong();
    Mapper.Slice slice = in.version() == 1 ? readVersion1(mapping, in) : readSlice(in);
    ModelEncoding model =
        in.version() > 2 && in.getBoolean() ? (ModelEncoding) Plan.readEncoding(in) : null;
    return new PePlan(token, pe, pes, mapping, seed, slice.networks(), slice.settings(), model);
  }

  private static Mapper.Slice readSlice(StateReader in) {
    var networks = new ArrayList<Network>();
    for (int left = in.getInt(); left > 0; left--) {
      networks.add(Network.read(in));
    }
    return new Mapper.Slice(networks, in.getBytes());
  }

  /**
   * Version 1 held a model that was not reduced, and an ensemble's temperatures in its settings.
   */
  private static Mapper.Slice readVersion1(Mapping mapping, StateReader in) {
    IsingModel model = IsingModel.read(in);
    byte[] settings = in.getBytes();
    return switch (mapping) {
      case LOCKSTEP, PAPER -> new Mapper.Slice(List.of(), settings);
      case PARTITIONED -> new Mapper.Slice(List.of(SpinNetwork.slice(model)), settings);
      case ENSEMBLE -> {
        var old = new StateReader(settings);
        Temperatures ends = Temperatures.read(old);
        yield new Mapper.Slice(
            List.of(SpinNetwork.of(model, core -> ends)),
            new StateWriter().putInt(model.neurons()).putInt(old.getInt()).toBytes());
      }
    };
  }
}
