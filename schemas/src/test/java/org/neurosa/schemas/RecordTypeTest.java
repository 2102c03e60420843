package org.neurosa.schemas;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.schemas.MalformedRecordException.Fault;

class RecordTypeTest {
  @ParameterizedTest
  @EnumSource(RecordType.class)
  void randomRecordsSurviveJsonAndAreReadByAvroItself(RecordType type) throws IOException {
    var avro = new BinaryMessageDecoder<GenericRecord>(GenericData.get(), type.schema());

    for (Object random : new RandomData(type.schema(), 100, 2L, true)) {
      if (type.schema().getField("version") != null) {
        ((GenericRecord) random).put("version", 1);
      }
      GenericRecord read = type.decode(type.encode((GenericRecord) random, RecordEncoding.JSON));
      assertThat(avro.decode(type.encode(read, RecordEncoding.AVRO))).isEqualTo(random);
    }
  }

  @Test
  void requestAsPeopleSaveItReadsLikeACleanOne() {
    String clean = "{\"id\":\"é\",\"sweeps\":1000,\"target\":5.0}";
    String typed =
        "{\r\n\t\"target\": 5, \"sweeps\": 1e3, \"top\": null, \"action\": \"solve\",\r\n\"id\": \"é\"}\r\n";
    for (byte[] bytes :
        List.of(
            typed.getBytes(UTF_8), ("\uFEFF" + typed).getBytes(UTF_8), typed.getBytes(UTF_16))) {
      byte[] again =
          RecordType.REQUEST.encode(RecordType.REQUEST.decode(bytes), RecordEncoding.JSON);
      assertThat(new String(again, UTF_8)).isEqualTo(clean);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                  | SYNTAX        | it is empty
          [1]                                 | SYNTAX        | does not start with {
          {"id": "a"                          | SYNTAX        | line 1, column 11
          {"id": "a"} {"id": "b"}             | SYNTAX        | more follows
          {"seed": 1, "seed": 2}              | SYNTAX        | Duplicate field 'seed'
          {"time_limit": 1}                   | UNKNOWN_FIELD | unknown field 'time_limit'
          {"initial": {"bits": "01"}}         | UNKNOWN_FIELD | unknown field 'initial.bits'
          {"initial": {"values": ["a"]}}      | VALUE         | 'initial.values[0]' must be a number
          {"sweeps": "10"}                    | VALUE         | 'sweeps' must be a whole number of 64 bits, but it is the text "10"
          {"sweeps": 1.5}                     | VALUE         | but it is 1.5
          {"sweeps": 1e999999999}             | VALUE         | but it is 1e999999999
          {"pes": 4294967298}                 | VALUE         | 32 bits
          {"seed": {"long": 1}}               | VALUE         | but it is an object
          {"timeLimitMillis": "10s"}          | VALUE         | or "none"
          {"scheduleTable": [1, null]}        | VALUE         | 'scheduleTable[1]'
          """)
  void faultInARequestIsNamed(String json, Fault fault, String message) {
    assertThatThrownBy(() -> RecordType.REQUEST.decode(json.getBytes(UTF_8)))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            MalformedRecordException.class, e -> assertThat(e.fault()).isEqualTo(fault));
  }

  @Test
  void outputOfANewerJobIsReadWithoutWhatIsNew() {
    String json = "{\"code\": \"NEW\", \"message\": \"m\", \"offset\": 3, \"extra\": {\"a\": [1]}}";
    GenericRecord rejection = RecordType.REJECTION.decode(json.getBytes(UTF_8));
    assertThat(rejection.get("code")).hasToString("INVALID_REQUEST");
    assertThat(rejection.get("offset")).isEqualTo(3L);
  }

  @Test
  void outputOfALaterVersionIsNotMisread() {
    byte[] json = "{\"version\": 2, \"openRuns\": 1}".getBytes(UTF_8);
    assertThatThrownBy(() -> RecordType.HEARTBEAT.decode(json))
        .isInstanceOfSatisfying(
            MalformedRecordException.class,
            e -> assertThat(e.fault()).isEqualTo(Fault.UNKNOWN_SCHEMA));
  }

  @Test
  void avroThatDeclaresMoreThanItHoldsIsRefused() {
    GenericRecord request = RecordType.REQUEST.decode("{}".getBytes(UTF_8));
    byte[] bytes = Arrays.copyOf(RecordType.REQUEST.encode(request, RecordEncoding.AVRO), 16);
    // After the header and the version comes the length of the id: make it almost 2 GB.
    System.arraycopy(new byte[] {-2, -1, -1, -1, 0x0e}, 0, bytes, 11, 5);
    assertThatThrownBy(() -> RecordType.REQUEST.decode(bytes)).hasMessageContaining("cut short");
    bytes[2]++;
    assertThatThrownBy(() -> RecordType.REQUEST.decode(bytes))
        .hasMessageContainingAll("fingerprint", "upgrade")
        .isInstanceOfSatisfying(
            MalformedRecordException.class,
            e -> assertThat(e.fault()).isEqualTo(Fault.UNKNOWN_SCHEMA));
  }
}
