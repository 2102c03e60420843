package org.neurosa.engine.mapping;

import java.util.List;
import org.neurosa.Mapping;
import org.neurosa.Problem;
import org.neurosa.engine.formulation.AnchoredEncoding;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The unchanging part of the arbiter's state. It is immutable, so a state backend should share it
 * and not copy it.
 *
 * @param start the state that the run starts from
 * @param settings what else the mapping tells the arbiter
 */
public record Plan(
    long token,
    String id,
    Encoding encoding,
    State start,
    Mapping mapping,
    long seed,
    int pes,
    Limits limits,
    int top,
    double hot,
    double cold,
    List<String> warnings,
    byte[] settings) {

  public Problem problem() {
    return encoding.problem();
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putString(id);
    write(encoding, out);
    start.write(out);
    limits.write(out.putInt(mapping.ordinal()).putLong(seed).putInt(pes));
    out.putInt(top).putDouble(hot).putDouble(cold).putStrings(warnings);
    return out.putBytes(settings).toBytes();
  }

  static void write(Encoding encoding, StateWriter out) {
    StoredProblem.write(encoding.problem(), out);
    encoding.pins().write(out);
    out.putBoolean(encoding instanceof AnchoredEncoding);
    if (encoding instanceof AnchoredEncoding anchored) {
      anchored.writeAnchor(out);
    }
  }

  static Encoding readEncoding(StateReader in) {
    Problem problem = StoredProblem.read(in);
    Pins pins = Pins.read(in);
    return in.version() > 2 && in.getBoolean()
        ? new AnchoredEncoding(problem, pins, in.getDoubles(), in.getDouble())
        : Formulation.of(problem.kind()).encode(problem, pins);
  }

  /** Returns the token of a packed plan, without unpacking the rest. */
  public static long tokenOf(byte[] bytes) {
    return StateReader.versioned(bytes).getLong();
  }

  public static Plan fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    long token = in.getLong();
    String id = in.getString();
    Encoding encoding = readEncoding(in);
    return new Plan(
        token,
        id,
        encoding,
        encoding.repaired(State.read(in)),
        Mapping.values()[in.getInt()],
        in.getLong(),
        in.getInt(),
        Limits.read(in),
        in.getInt(),
        in.getDouble(),
        in.getDouble(),
        in.getStrings(),
        in.getBytes());
  }
}
