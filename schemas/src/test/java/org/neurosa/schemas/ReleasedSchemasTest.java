package org.neurosa.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each folder under {@code released} holds the schemas of a release, and never changes. */
class ReleasedSchemasTest {
  @ParameterizedTest
  @EnumSource(RecordType.class)
  void oldAndNewReadersReadEachOthersRecords(RecordType type) throws IOException {
    for (Schema old : released(type)) {
      assertThat(faults(type.schema(), old)).isEmpty();
      assertThat(faults(old, type.schema())).isEmpty();
    }
  }

  /** A changed schema has another fingerprint: the decoder must then be taught the old one. */
  @ParameterizedTest
  @EnumSource(RecordType.class)
  void recordsThatAvroWroteWithAReleasedSchemaAreDecoded(RecordType type) throws IOException {
    for (Schema old : released(type)) {
      var encoder = new BinaryMessageEncoder<>(GenericData.get(), old);
      for (Object written : new RandomData(old, 50, 1L, true)) {
        GenericRecord read = type.decode(encoder.encode(written).array());
        for (Schema.Field field : old.getFields()) {
          Object expected = ((GenericRecord) written).get(field.name());
          assertThat(read.get(field.name())).isEqualTo(expected);
        }
      }
    }
  }

  private static List<?> faults(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  private static List<Schema> released(RecordType type) throws IOException {
    var schemas = new ArrayList<Schema>();
    try (var releases = Files.newDirectoryStream(Path.of("src/test/resources/released"))) {
      for (Path release : releases) {
        Path file = release.resolve(type.name().toLowerCase(Locale.ROOT) + ".avsc");
        schemas.add(new Schema.Parser().parse(file.toFile()));
      }
    }
    assertThat(schemas).isNotEmpty();
    return schemas;
  }
}
