package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/**
 * A record of the spikes topic: a grant, which holds all of a round's accepted spikes.
 *
 * @param id the run's id
 * @param pes how many PEs the run has; each gets the same spikes
 */
public record Spikes(String id, int pes, Grant grant) implements Feedback {
  /** Lists are easier to read than bitmaps, so they are used up to this length at least. */
  private static final int LISTED = 50_000;

  /** Avro needs no more for a position within the limit on variables. */
  private static final int POSITION_BYTES = 4;

  public Spikes {
    checkPe(grant.pe(), pes);
  }

  static void checkPe(int pe, int pes) {
    if (pe < 0 || pe >= pes) {
      throw new IllegalArgumentException("A run of " + pes + " PEs has no PE " + pe + ".");
    }
  }

  /** Returns the most that the ON and OFF spikes of one round take in a record. */
  public static long maxSpikeBytes(long variables) {
    long listed = POSITION_BYTES * Math.min(variables, LISTED);
    return 2 * Math.max(listed, variables / Byte.SIZE + 1);
  }

  /** Returns the most that a round's other spikes take, if so many variables are not bits. */
  public static long maxValueBytes(long variables) {
    return (POSITION_BYTES + Integer.BYTES + 1) * variables;
  }

  @Override
  public byte[] key() {
    return (id + "/" + grant.pe()).getBytes(UTF_8);
  }

  @Override
  public byte[] encode() {
    Fields out = withoutSpikes();
    putPositions(out, "on", grant.on());
    putPositions(out, "off", grant.off());
    return out.encode(RecordType.SPIKES, RecordEncoding.AVRO);
  }

  /**
   * Encodes it faster, from the encoding of another record that may differ from it in its PE alone,
   * as those of a round do.
   */
  public byte[] encodeAfter(Spikes other, byte[] encoded) {
    if (!equals(new Spikes(other.id, other.pes, other.grant.forPe(grant.pe())))) {
      return encode();
    }
    return RecordType.SPIKES.withInt(encoded, "pe", grant.pe());
  }

  /** Returns one line for people and scripts, with the spikes always as lists. */
  public String toJson() {
    Fields out = withoutSpikes();
    out.put("on", Arrays.stream(grant.on()).boxed().toList());
    out.put("off", Arrays.stream(grant.off()).boxed().toList());
    return new String(out.encode(RecordType.SPIKES, RecordEncoding.JSON), UTF_8);
  }

  public static Spikes decode(byte[] bytes) {
    return of(Fields.decode(RecordType.SPIKES, bytes));
  }

  static Spikes of(Fields in) {
    var grant =
        new Grant(
            in.whole("token"),
            in.integer("pe"),
            in.whole("number"),
            in.whole("round"),
            positions(in, "on"),
            positions(in, "off"),
            in.bytes("control"),
            in.optionalSymbol("end", StopReason.class),
            ints(in, "variables"),
            ints(in, "values"));
    return new Spikes(in.text("id"), in.integer("pes"), grant);
  }

  private Fields withoutSpikes() {
    return Fields.of(RecordType.SPIKES)
        .put("id", id)
        .put("token", grant.token())
        .put("pe", grant.pe())
        .put("pes", pes)
        .put("number", grant.number())
        .put("round", grant.round())
        .put("variables", Arrays.stream(grant.variables()).boxed().toList())
        .put("values", Arrays.stream(grant.values()).boxed().toList())
        .put("control", ByteBuffer.wrap(grant.control()))
        .putSymbol("end", grant.end());
  }

  private static void putPositions(Fields out, String name, int[] ascending) {
    int count = ascending.length;
    if (count <= LISTED || count <= ascending[count - 1] / Byte.SIZE / POSITION_BYTES) {
      out.put(name, Arrays.stream(ascending).boxed().toList());
    } else {
      var bits = new BitSet();
      Arrays.stream(ascending).forEach(bits::set);
      out.put(name + "Bits", ByteBuffer.wrap(bits.toByteArray()));
    }
  }

  private static int[] positions(Fields in, String name) {
    byte[] bits = in.bytes(name + "Bits");
    return bits.length > 0 ? BitSet.valueOf(bits).stream().toArray() : ints(in, name);
  }

  private static int[] ints(Fields in, String name) {
    return in.list(name, Integer.class::cast).stream().mapToInt(Integer::intValue).toArray();
  }
}
