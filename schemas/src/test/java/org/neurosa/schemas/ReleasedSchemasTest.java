package org.neurosa.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each folder under {@code released} holds the schemas of a release, and never changes. */
class ReleasedSchemasTest {
  @Test
  void everyReleasedFolderIsListed() {
    assertThat(Path.of("src/main/resources/org/neurosa/schemas/released").toFile().list())
        .containsExactlyInAnyOrderElementsOf(RecordType.RELEASES);
  }

  @ParameterizedTest
  @EnumSource(RecordType.class)
  void currentSchemaResolvesEveryReleasedOne(RecordType type) {
    for (Schema old : type.released()) {
      assertThat(faults(type.schema(), old)).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(RecordType.class)
  void recordsInAReleasedSchemaAreReadAsAvroResolvesThem(RecordType type) throws IOException {
    for (Schema old : type.released()) {
      var encoder = new BinaryMessageEncoder<>(GenericData.get(), old);
      var decoder = new BinaryMessageDecoder<>(GenericData.get(), type.schema());
      decoder.addSchema(old);
      for (Object written : new RandomData(old, 50, 1L, true)) {
        if (old.getField("version") != null) {
          ((GenericRecord) written).put("version", 1);
        }
        byte[] bytes = encoder.encode(written).array();
        assertThat(type.decode(bytes)).isEqualTo(decoder.decode(bytes));
      }
    }
  }

  private static List<?> faults(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }
}
