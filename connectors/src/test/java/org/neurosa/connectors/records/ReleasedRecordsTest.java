package org.neurosa.connectors.records;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Records that a release wrote are read whole. */
class ReleasedRecordsTest {
  private static final Path RECORDS = Path.of("src/test/resources/released");

  static List<String> records() throws IOException {
    return namesOf(".avro");
  }

  static List<String> requests() throws IOException {
    return namesOf(".sha256");
  }

  private static List<String> namesOf(String ending) throws IOException {
    try (var files = Files.walk(RECORDS)) {
      return files
          .map(file -> RECORDS.relativize(file).toString())
          .filter(name -> name.endsWith(ending))
          .map(name -> name.replace(ending, ""))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("records")
  void everyFieldSurvivesInEitherEncoding(String name) throws IOException {
    for (String encoding : List.of(".avro", ".json")) {
      byte[] avro = again(name, load(name + encoding), RecordEncoding.AVRO);
      assertKeeps(parse(again(name, avro, RecordEncoding.JSON)), parse(load(name + ".json")));
    }
  }

  /** Compaction compares a key's bytes. */
  @Test
  void rowKeepsItsKey() throws IOException {
    assertThat(AssignmentRow.decode(load("0.2.0/assignment-row.avro")).key())
        .isEqualTo(load("0.2.0/assignment-row.key"));
  }

  /** Any object may have gained fields, however deep it lies. */
  private static void assertKeeps(Object written, Object released) {
    if (released instanceof Map<?, ?> fields && written instanceof Map<?, ?> now) {
      assertThat(Set.<Object>copyOf(now.keySet())).containsAll(fields.keySet());
      fields.forEach((field, value) -> assertKeeps(now.get(field), value));
    } else if (released instanceof List<?> items && written instanceof List<?> now) {
      assertThat(now).hasSameSizeAs(items);
      IntStream.range(0, items.size()).forEach(i -> assertKeeps(now.get(i), items.get(i)));
    } else if (released instanceof Number number && written instanceof Number now) {
      assertThat(new BigDecimal(now.toString())).isEqualByComparingTo(number.toString());
    } else {
      assertThat(written).isEqualTo(released);
    }
  }

  /** Results and checkpoints hold this hash, and a retried request must still match it. */
  @ParameterizedTest
  @MethodSource("requests")
  void storedHashMatchesItsRequest(String name) throws IOException {
    assertMatches(load(name + ".avro"), new String(load(name + ".sha256"), StandardCharsets.UTF_8));
  }

  private static void assertMatches(byte[] sent, String stored) {
    var request = (Request) Command.decode(sent);
    assertThat(request.hash().equals(stored) || request.wasHashedAs(stored)).isTrue();
  }

  @Test
  void pinsToMinusOneAndZeroMatchNoHashOfEachOther() {
    var minus = (Request) Command.decode(request("\"fix\":{\"a\":-1}"));
    var zero = (Request) Command.decode(request("\"fix\":{\"a\":0}"));
    assertThat(minus.hash()).isNotEqualTo(zero.hash());
    assertThat(minus.wasHashedAs(zero.hash())).isFalse();
    assertThat(zero.wasHashedAs(minus.hash())).isFalse();
  }

  /** The second column is the text that 0.1.0 hashed. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "fix":{"b":-1,"a":1,"c":0}       | "fix":{"a":true,"b":false,"c":false}
          "problem":"ising","fix":{"a":-1} | "problem":"ising","fix":{"a":false}
          "initial":{"assignment":""}      | "initial":{"assignment":""}
          """)
  void requestKeepsItsHashWhereItsSpellingHasChanged(String sent, String hashed) {
    assertMatches(request(sent), Sha256.hex(request(hashed)));
  }

  @Test
  void pinsOfANamedModelKeepTheirSignInTheHash() {
    byte[] json = request("\"problem\":\"model\",\"fix\":{\"a\":-1}");
    assertThat(((Request) Command.decode(json)).hash()).isEqualTo(Sha256.hex(json));
  }

  private static byte[] request(String fields) {
    return ("{\"id\":\"a\"," + fields + ",\"data\":\"a b\"}").getBytes(StandardCharsets.UTF_8);
  }

  private static byte[] again(String name, byte[] bytes, RecordEncoding encoding) {
    return switch (name.substring("0.0.0/".length(), name.indexOf('-'))) {
      case "request" -> Command.decode(bytes).encode(encoding);
      case "snapshot" -> RunSnapshot.decode(bytes).encode(encoding);
      case "result" -> ResultCodec.encode(ResultCodec.decode(bytes), encoding);
      case "rejection" -> Rejection.decode(bytes).encode(encoding);
      case "spikes" ->
          RecordType.SPIKES.encode(
              RecordType.SPIKES.decode(Spikes.decode(bytes).encode()), encoding);
      case "heartbeat" -> RecordType.HEARTBEAT.encode(RecordType.HEARTBEAT.decode(bytes), encoding);
      case "revision" -> RunRevision.decode(bytes).encode(encoding);
      case "assignment" ->
          AssignmentRow.decode(bytes)
              .encode((Long) RecordType.ASSIGNMENT.decode(bytes).get("revision"), encoding);
      default -> throw new AssertionError(name);
    };
  }

  private static Map<Object, Object> parse(byte[] json) throws IOException {
    return new ObjectMapper().readerForMapOf(Object.class).readValue(json);
  }

  private static byte[] load(String file) throws IOException {
    return Files.readAllBytes(RECORDS.resolve(file));
  }
}
