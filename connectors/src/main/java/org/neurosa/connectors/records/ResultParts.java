package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/**
 * A result that is too large for one record, as several results that each hold a stretch of its
 * lists. So every record of the topic fits the schema. The last has the run's id as its key.
 */
public final class ResultParts {
  private static final String PART = "part";
  private static final String PARTS = "parts";

  /** No id holds a control character, so a part's key is that of no other run. */
  private static final char SEPARATOR = '\t';

  private static final String NOTE =
      "this record holds only a part of the result; join the records with this id in the order of their header 'part'";

  /** The parts that have come of each unfinished result, by id and number. */
  private final Map<String, TreeMap<Integer, GenericRecord>> open = new HashMap<>();

  /** Returns the id of the run that a key of the results topic belongs to. */
  public static String idOf(String key) {
    int end = key.indexOf(SEPARATOR);
    return end < 0 ? key : key.substring(0, end);
  }

  /** One record of a result. */
  public record Piece(byte[] key, byte[] value, Map<String, String> headers) {}

  /** Returns the records for an encoded result, whose values take at most {@code bytes} each. */
  public static List<Piece> split(Piece whole, int bytes) {
    if (whole.value().length <= bytes) {
      return List.of(whole);
    }
    var cutter =
        new Cutter(
            RecordType.RESULT.decode(whole.value()),
            RecordType.encodingOf(whole.value()),
            bytes,
            new ArrayList<>());
    int stretches = whole.value().length / bytes + 1;
    for (int i = 0; i < stretches; i++) {
      cutter.cut(i, stretches);
    }
    var records = new ArrayList<Piece>();
    int count = cutter.values().size();
    for (byte[] value : cutter.values()) {
      int number = records.size() + 1;
      var headers = new HashMap<>(whole.headers());
      headers.put(PART, Integer.toString(number));
      headers.put(PARTS, Integer.toString(count));
      String key = new String(whole.key(), UTF_8) + (number < count ? "" + SEPARATOR + number : "");
      records.add(new Piece(key.getBytes(UTF_8), value, headers));
    }
    return records;
  }

  private record Cutter(
      GenericRecord result, RecordEncoding encoding, int bytes, List<byte[]> values) {
    /** Adds stretch {@code i} of {@code n}, or its halves if it is too large and can be halved. */
    void cut(long i, long n) {
      GenericRecord part = stretch(result, i, n);
      var warnings = new ArrayList<Object>(listOf(part, "warnings"));
      warnings.add(NOTE);
      part.put("warnings", warnings);
      byte[] value = RecordType.RESULT.encode(part, encoding);
      if (value.length <= bytes || n >= longestList(result)) {
        values.add(value);
      } else {
        cut(2 * i, 2 * n);
        cut(2 * i + 1, 2 * n);
      }
    }
  }

  private static long longestList(GenericRecord result) {
    long longest = (Integer) result.get("variables");
    for (Schema.Field field : result.getSchema().getFields()) {
      longest =
          Math.max(longest, result.get(field.pos()) instanceof List<?> items ? items.size() : 0);
    }
    return longest;
  }

  /** Lists of equal length are cut at the same places, so a part's labels belong to its values. */
  private static GenericRecord stretch(GenericRecord whole, long i, long n) {
    var part = new GenericData.Record(whole.getSchema());
    for (Schema.Field field : whole.getSchema().getFields()) {
      Object value = whole.get(field.pos());
      if (field.name().equals("solutions")) {
        value =
            listOf(whole, "solutions").stream()
                .map(each -> stretch((GenericRecord) each, i, n))
                .toList();
      } else if (value instanceof List<?> items) {
        value = items.subList(cutAt(items.size(), i, n), cutAt(items.size(), i + 1, n));
      } else if (field.name().equals("assignment")) {
        String bits = value.toString();
        value = bits.substring(cutAt(bits.length(), i, n), cutAt(bits.length(), i + 1, n));
      }
      part.put(field.pos(), value);
    }
    return part;
  }

  private static int cutAt(int size, long i, long n) {
    return (int) (size * i / n);
  }

  /** Takes the next record of the topic, and returns its result once that is whole. */
  public @Nullable Result accept(byte[] value, ConsumerRecord<byte[], byte[]> record) {
    String parts = Part.header(record, PARTS);
    if (parts.isEmpty()) {
      return ResultCodec.decode(value, record);
    }
    GenericRecord part = RecordType.RESULT.decode(value);
    List<?> warnings = listOf(part, "warnings");
    part.put("warnings", warnings.subList(0, Math.max(0, warnings.size() - 1)));
    String id = part.get("id").toString();
    var known = open.computeIfAbsent(id, unused -> new TreeMap<>());
    known.put(Integer.parseInt(Part.header(record, PART)), part);
    if (known.size() < Integer.parseInt(parts)) {
      return null;
    }
    open.remove(id);
    return new Fields(join(List.copyOf(known.values()))).as(Result.class);
  }

  private static GenericRecord join(List<GenericRecord> parts) {
    GenericRecord whole = parts.get(0);
    for (Schema.Field field : whole.getSchema().getFields()) {
      String name = field.name();
      if (name.equals("solutions")) {
        for (int i = 0; i < listOf(whole, name).size(); i++) {
          int rank = i;
          join(parts.stream().map(part -> (GenericRecord) listOf(part, name).get(rank)).toList());
        }
      } else if (whole.get(name) instanceof List) {
        whole.put(name, parts.stream().flatMap(part -> listOf(part, name).stream()).toList());
      } else if (name.equals("assignment")) {
        whole.put(
            name,
            parts.stream().map(part -> part.get(name).toString()).collect(Collectors.joining()));
      }
    }
    return whole;
  }

  private static List<?> listOf(GenericRecord record, String field) {
    return (List<?>) record.get(field);
  }
}
