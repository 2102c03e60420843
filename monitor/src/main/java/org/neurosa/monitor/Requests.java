package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;

/** Makes requests from a problem that comes one way and options that come another. */
final class Requests {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final List<String> NOT_CARRIED_OVER =
      List.of(
          "id",
          "seed",
          "timeLimitMillis",
          "sweeps",
          "steps",
          "target",
          "gap",
          "exact",
          "stall",
          "initial");
  private static final int STEM_CHARACTERS = 60;

  private Requests() {}

  /** Returns an id that starts like {@code name} and needs no quoting in a shell or an address. */
  static String freshId(String name) {
    String stem = name.replaceAll("[^\\p{L}\\p{N}_.]+", "-").replaceAll("^[-.]+|-$", "");
    int[] letters = (stem.isEmpty() ? "run" : stem).codePoints().limit(STEM_CHARACTERS).toArray();
    String random = UUID.randomUUID().toString().substring(0, 8);
    return new String(letters, 0, letters.length) + "-" + random;
  }

  static Request ofFile(String name, String text, byte[] options) throws IOException {
    String stem = name.replaceFirst("(?i)(\\.\\w+)?(\\.gz)?$", "");
    return withText(decode(fields(options), freshId(stem)), text);
  }

  /** Returns a request that starts from a result, with new limits. */
  static Request continuing(Request earlier, Result result, byte[] options) throws IOException {
    var fields = (ObjectNode) JSON.readTree(withText(earlier, "").toJson());
    fields.remove(NOT_CARRIED_OVER).setAll(fields(options));
    Request next = decode(fields, freshId(earlier.id().replaceFirst("-[0-9a-f]{8}$", "")));
    var start = Assignment.of(result);
    return withText(
        new Request(next.id(), next.data(), next.options().withInitial(start)),
        earlier.data().text());
  }

  private static ObjectNode fields(byte[] options) throws IOException {
    JsonNode tree;
    try {
      tree = JSON.readTree(options);
    } catch (JsonProcessingException e) {
      throw new InvalidInputException("the options are not JSON: " + e.getOriginalMessage(), e);
    }
    if (tree.isMissingNode()) {
      return JSON.createObjectNode();
    }
    if (tree instanceof ObjectNode fields && !fields.has("data") && !fields.has("action")) {
      return fields;
    }
    throw new InvalidInputException(
        "the options must be a JSON object without 'data' or 'action', such as {\"sweeps\": 1000}.");
  }

  private static Request decode(ObjectNode fields, String defaultId) {
    return (Request) Command.decode(fields.put("data", "").toString().getBytes(UTF_8), defaultId);
  }

  private static Request withText(Request request, String text) {
    return new Request(
        request.id(),
        new ProblemData(text, request.data().reading()),
        request.options(),
        request.standing());
  }
}
