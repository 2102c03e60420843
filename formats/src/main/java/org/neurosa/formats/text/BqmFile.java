package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** A binary quadratic model that dimod's {@code to_file} wrote, in version 1 or 2. */
final class BqmFile {
  static final String SIGNATURE = "DIMODBQM";

  private final String name;
  private final ByteBuffer data;

  /** Each field's value is JSON. */
  private final Map<String, String> header = new HashMap<>();

  private final List<Long> shape = new ArrayList<>();

  private BqmFile(String name, ByteBuffer data) {
    this.name = name;
    this.data = data;
  }

  /** Returns the JSON that {@code to_serializable} gives for the same model. */
  static String toJson(String name, ByteBuffer data) {
    var file = new BqmFile(name, data);
    file.readHeader();
    return file.readModel();
  }

  private void readHeader() {
    int version = BinaryFiles.take(data, SIGNATURE.length() + 2)[SIGNATURE.length()];
    if (version < 1 || version > 2) {
      throw BinaryFiles.error(
          name, "version " + version + " of dimod's file is not read. Use to_file(version=2).");
    }
    byte[] text = BinaryFiles.take(data, data.getInt());
    if (text.length == 0 || text[0] != '{') {
      throw new BufferUnderflowException();
    }
    var json = new Json(new Source(name, text));
    json.document(
        field -> {
          if (field.equals("shape")) {
            json.array(() -> shape.add(json.natural()));
          } else {
            header.put(field, json.compact());
          }
        });
    if (shape.size() != 2 || shape.get(0) > data.remaining() || shape.get(1) > data.remaining()) {
      throw new BufferUnderflowException();
    }
  }

  /** A variable has the start of its neighbours and its bias. A pair is listed at both ends. */
  private String readModel() {
    int n = shape.get(0).intValue();
    double offset = bias();
    long[] starts = new long[n + 1];
    var linear = new StringJoiner(",");
    for (int variable = 0; variable < n; variable++) {
      starts[variable] = index("ntype");
      linear.add(Double.toString(bias()));
    }
    starts[n] = 2 * shape.get(1);
    var heads = new StringBuilder();
    var tails = new StringBuilder();
    var biases = new StringBuilder();
    for (int variable = 0; variable < n; variable++) {
      for (long entry = starts[variable]; entry < starts[variable + 1]; entry++) {
        long other = index("itype");
        double bias = bias();
        if (other > variable) {
          String comma = heads.isEmpty() ? "" : ",";
          heads.append(comma).append(variable);
          tails.append(comma).append(other);
          biases.append(comma).append(bias);
        }
      }
    }
    return """
        {"variable_type": %s, "offset": %s, "num_interactions": %s, "variable_labels": %s, \
        "linear_biases": [%s], "quadratic_head": [%s], "quadratic_tail": [%s], \
        "quadratic_biases": [%s]}
        """
        .formatted(field("vartype"), offset, shape.get(1), labels(n), linear, heads, tails, biases);
  }

  private String labels(int n) {
    return switch (field("variables")) {
      case "false" ->
          IntStream.range(0, n).mapToObj(Integer::toString).collect(joining(",", "[", "]"));
      case "true" -> {
        BinaryFiles.take(data, "VARS".length());
        yield new String(BinaryFiles.take(data, data.getInt()), UTF_8).strip();
      }
      default -> field("variables");
    };
  }

  private double bias() {
    return field("dtype").endsWith("32\"") ? data.getFloat() : data.getDouble();
  }

  private long index(String type) {
    return field(type).endsWith("32\"") ? data.getInt() : data.getLong();
  }

  private String field(String field) {
    String value = header.get(field);
    if (value == null) {
      throw BinaryFiles.error(name, "the header lacks '" + field + "'. Save the model again.");
    }
    return value;
  }
}
