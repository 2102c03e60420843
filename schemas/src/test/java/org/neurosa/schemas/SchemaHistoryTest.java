package org.neurosa.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.schemas.MalformedRecordException.Fault;

/** Three releases of one record, which grows in each way that a schema may. */
class SchemaHistoryTest {
  private static final String VALUES =
      "{'name': 'values', 'type': {'type': 'array', 'items': 'double'}, 'default': []},";
  private static final List<Schema> SCHEMAS =
      List.of(
          schema("", "", "", ""),
          schema(VALUES, ", 'NEW'", "", ""),
          schema(
              VALUES + "{'name': 'feasible', 'type': 'boolean', 'default': true},",
              ", 'NEW'",
              ", 'string'",
              "{'name': 'note', 'type': 'string', 'default': ''},"));
  private static final SchemaHistory NEWEST =
      new SchemaHistory(SCHEMAS.subList(0, 2), SCHEMAS.get(2));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}                                                    | 0
          {'kind': 'OLD', 'limit': 5, 'feasible': true}         | 0
          {'items': [{'x': 1, 'note': ''}], 'map': {'a': {'x': 2}}} | 0
          {'kind': 'NEW'}                                       | 1
          {'values': [1.5]}                                     | 1
          {'values': [1.5], 'feasible': false}                  | 2
          {'limit': 'none'}                                     | 2
          {'items': [{'x': 1}, {'x': 2, 'note': 'new'}]}        | 2
          {'map': {'a': {'x': 1, 'note': 'new'}}}               | 2
          """)
  void recordIsWrittenInTheOldestSchemaThatLosesNothing(String json, int release)
      throws IOException {
    GenericRecord record = record(json);
    byte[] bytes = NEWEST.write(record);
    Schema expected = SCHEMAS.get(release);
    // Avro's own decoder refuses any fingerprint but that of the one schema that it is given.
    assertThat(new BinaryMessageDecoder<>(GenericData.get(), expected).decode(bytes)).isNotNull();
    assertThat(NEWEST.read(bytes)).hasToString(record.toString());
  }

  @Test
  void olderReleaseSaysThatItCannotReadANewerSchema() {
    var oldest = new SchemaHistory(List.of(), SCHEMAS.get(0));
    assertThatThrownBy(() -> oldest.read(NEWEST.write(record("{'kind': 'NEW'}"))))
        .hasMessageContaining("upgrade")
        .isInstanceOfSatisfying(
            MalformedRecordException.class,
            e -> assertThat(e.fault()).isEqualTo(Fault.UNKNOWN_SCHEMA));
  }

  private static GenericRecord record(String json) {
    return PlainJsonReader.read(SCHEMAS.get(2), json.replace('\'', '"').getBytes(UTF_8), true);
  }

  private static Schema schema(String fields, String symbols, String branches, String itemFields) {
    String text =
        """
        {'type': 'record', 'name': 'R', 'fields': [%s
          {'name': 'kind', 'default': null,
           'type': ['null', {'type': 'enum', 'name': 'Kind', 'symbols': ['OLD'%s]}]},
          {'name': 'limit', 'default': null, 'type': ['null', 'long'%s]},
          {'name': 'items', 'default': [], 'type': {'type': 'array', 'items':
            {'type': 'record', 'name': 'Item', 'fields': [%s {'name': 'x', 'type': 'int'}]}}},
          {'name': 'map', 'default': {}, 'type': {'type': 'map', 'values': 'Item'}}]}
        """
            .formatted(fields, symbols, branches, itemFields);
    return new Schema.Parser().parse(text.replace('\'', '"'));
  }
}
