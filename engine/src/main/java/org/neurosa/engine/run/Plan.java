package org.neurosa.engine.run;

import java.util.List;
import org.neurosa.Mapping;
import org.neurosa.Problem;
import org.neurosa.engine.model.Encoding;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;
import org.neurosa.engine.state.StoredProblem;

/**
 * The unchanging part of the arbiter's state. It is immutable, so a state backend should share it
 * and not copy it.
 *
 * @param start the feasible state that the run starts from
 * @param settings what else the mapping tells the arbiter
 */
public record Plan(
    long token,
    String id,
    Encoding encoding,
    byte[] start,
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
    StoredProblem.write(problem(), out);
    out.putBytes(encoding.pins()).putSpins(start);
    limits.write(out.putInt(mapping.ordinal()).putLong(seed).putInt(pes));
    out.putInt(top).putDouble(hot).putDouble(cold).putStrings(warnings);
    return out.putBytes(settings).toBytes();
  }

  public static Plan fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Plan(
        in.getLong(),
        in.getString(),
        new Encoding(StoredProblem.read(in), in.getBytes()),
        in.getSpins(),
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
