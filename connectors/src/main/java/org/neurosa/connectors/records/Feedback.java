package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.avro.generic.GenericRecord;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.standing.Order;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** A record of the spikes topic, which carries all that the arbiter sends outside Flink's graph. */
public sealed interface Feedback permits Spikes, Feedback.Ordered, Feedback.Exported {
  /** Names the generation of the search. Version 0.1.0 wrote no such header. */
  String ENGINE_HEADER = "engine";

  /** Returns the record's key, which keeps the records for one PE in order. */
  byte[] key();

  /** Encodes the record as the topic holds it, in Avro binary. */
  byte[] encode();

  default Map<String, String> headers() {
    return Map.of(ENGINE_HEADER, Integer.toString(Grant.ENGINE));
  }

  /**
   * Decodes a record unless another engine wrote it. That one's search took other paths, so its
   * grants would spoil a run that outlived the upgrade. Its ENDs are not needed either: the arbiter
   * ends every PE of an answered run itself.
   *
   * @param header returns the record's header of a name, or the empty string
   */
  static Optional<Feedback> ofThisEngine(byte[] value, UnaryOperator<String> header) {
    return header.apply(ENGINE_HEADER).equals(Integer.toString(Grant.ENGINE))
        ? Optional.of(decode(value))
        : Optional.empty();
  }

  static Feedback decode(byte[] bytes) {
    Fields in = Fields.decode(RecordType.SPIKES, bytes);
    GenericRecord held = in.optional("parcel", GenericRecord.class);
    if (held == null) {
      return Spikes.of(in);
    }
    var parcel = new Fields(held);
    long id = parcel.whole("id");
    int index = parcel.integer("index");
    int count = parcel.integer("count");
    if (parcel.text("kind").equals("EXPORT")) {
      return new Exported(in.text("id"), id, index, count, parcel.bytes("bytes"));
    }
    return new Ordered(
        in.text("id"),
        in.integer("pes"),
        parcel.text("kind").equals("STOP")
            ? new Order.Stop(in.whole("token"), in.integer("pe"))
            : new Order.Piece(
                in.whole("token"), in.integer("pe"), id, index, count, parcel.bytes("bytes")));
  }

  private static Fields parcel(
      String run, String kind, long id, int index, int count, byte[] bytes) {
    Fields out =
        Fields.of(RecordType.SPIKES).put("id", run).put("token", 0L).put("pe", 0).put("pes", 1);
    Fields parcel = out.child("parcel").putSymbol("kind", kind).put("id", id);
    parcel.put("index", index).put("count", count).put("bytes", ByteBuffer.wrap(bytes));
    return out.put("number", 0L).put("round", 0L).put("parcel", parcel.record());
  }

  /** An order to one of the {@code pes} PEs of the standing run {@code id}. */
  record Ordered(String id, int pes, Order order) implements Feedback {
    public Ordered {
      Spikes.checkPe(order.pe(), pes);
    }

    @Override
    public byte[] key() {
      return (id + "/" + order.pe()).getBytes(UTF_8);
    }

    @Override
    public byte[] encode() {
      Fields out =
          order instanceof Order.Piece piece
              ? parcel(id, "TASK", piece.task(), piece.index(), piece.count(), piece.bytes())
              : parcel(id, "STOP", 0, 0, 0, new byte[0]);
      out.put("token", order.token()).put("pe", order.pe()).put("pes", pes);
      return out.encode(RecordType.SPIKES, RecordEncoding.AVRO);
    }
  }

  /**
   * One of the {@code count} pieces of a standing run's problem.
   *
   * @param request the offset of the request that asked for it
   */
  record Exported(String id, long request, int index, int count, byte[] bytes) implements Feedback {
    public static String keyOf(String id) {
      return id + "/export";
    }

    @Override
    public byte[] key() {
      return keyOf(id).getBytes(UTF_8);
    }

    @Override
    public byte[] encode() {
      return parcel(id, "EXPORT", request, index, count, bytes)
          .encode(RecordType.SPIKES, RecordEncoding.AVRO);
    }
  }
}
