package org.neurosa.connectors.records;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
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
import org.junit.jupiter.params.provider.FieldSource;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Records that 0.1.0 wrote are read whole, and are written again as its clients can read them. */
class ReleasedRecordsTest {
  private static final Path RECORDS = Path.of("src/test/resources/released/0.1.0");

  static final List<String> NAMES =
      List.of(
          "request-ended-set",
          "request-cancel",
          "spikes-first",
          "spikes-end",
          "snapshot-open",
          "snapshot-last",
          "result-ended-set",
          "result-real",
          "result-paper",
          "rejection-bad",
          "heartbeat-open");

  @ParameterizedTest
  @FieldSource("NAMES")
  void eitherEncodingIsWrittenBackAsTheSameAvro(String name) throws IOException {
    for (String encoding : List.of(".avro", ".json")) {
      assertThat(again(name, load(name + encoding), RecordEncoding.AVRO))
          .isEqualTo(load(name + ".avro"));
    }
  }

  @ParameterizedTest
  @FieldSource("NAMES")
  void jsonKeepsEveryField(String name) throws IOException {
    Map<Object, Object> written = parse(again(name, load(name + ".avro"), RecordEncoding.JSON));
    assertKeeps(written, parse(load(name + ".json")));
  }

  /** Any object may have gained fields, however deep it lies. */
  private static void assertKeeps(Object written, Object released) {
    if (released instanceof Map<?, ?> fields && written instanceof Map<?, ?> now) {
      assertThat(Set.<Object>copyOf(now.keySet())).containsAll(fields.keySet());
      fields.forEach((field, value) -> assertKeeps(now.get(field), value));
    } else if (released instanceof List<?> items && written instanceof List<?> now) {
      assertThat(now).hasSameSizeAs(items);
      IntStream.range(0, items.size()).forEach(i -> assertKeeps(now.get(i), items.get(i)));
    } else {
      assertThat(written).isEqualTo(released);
    }
  }

  /** Results and checkpoints hold this hash, and a retried request must still match it. */
  @Test
  void requestKeepsItsHash() throws IOException {
    var request = (Request) Command.decode(load("request-ended-set.avro"));
    assertThat(request.hash().getBytes(StandardCharsets.UTF_8))
        .isEqualTo(load("request-ended-set.sha256"));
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
    assertThat(((Request) Command.decode(request(sent))).hash())
        .isEqualTo(Sha256.hex(request(hashed)));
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
    return switch (name.substring(0, name.indexOf('-'))) {
      case "request" -> Command.decode(bytes).encode(encoding);
      case "snapshot" -> RunSnapshot.decode(bytes).encode(encoding);
      case "result" -> ResultCodec.encode(ResultCodec.decode(bytes), encoding);
      case "rejection" -> Rejection.decode(bytes).encode(encoding);
      case "spikes" ->
          RecordType.SPIKES.encode(
              RecordType.SPIKES.decode(Spikes.decode(bytes).encode()), encoding);
      case "heartbeat" -> RecordType.HEARTBEAT.encode(RecordType.HEARTBEAT.decode(bytes), encoding);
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
