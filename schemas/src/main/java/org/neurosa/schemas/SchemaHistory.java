package org.neurosa.schemas;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.neurosa.schemas.MalformedRecordException.Fault;

/** Reads Avro in the current schema of a record and in every released one. */
final class SchemaHistory {
  private final SingleObject current;

  /** The released schemas that differ from the current one, oldest first. */
  private final List<SingleObject> older = new ArrayList<>();

  SchemaHistory(List<Schema> released, Schema schema) {
    current = new SingleObject(schema, schema);
    for (Schema each : released) {
      var encoding = new SingleObject(each, schema);
      if (encoding.fingerprint() != current.fingerprint()) {
        older.add(encoding);
      }
    }
  }

  Schema schema() {
    return current.schema();
  }

  byte[] write(GenericRecord record) {
    return current.write(record);
  }

  /** Returns a record of the current schema, with defaults for what its writer's schema lacked. */
  GenericRecord read(byte[] bytes) {
    return encodingOf(bytes).read(bytes);
  }

  SingleObject encodingOf(byte[] bytes) {
    long fingerprint = SingleObject.fingerprintOf(bytes);
    if (fingerprint == current.fingerprint()) {
      return current;
    }
    for (SingleObject encoding : older) {
      if (fingerprint == encoding.fingerprint()) {
        return encoding;
      }
    }
    throw new MalformedRecordException(
        Fault.UNKNOWN_SCHEMA,
        ("the Avro fingerprint %016x is not that of any %s schema that this release knows. If a"
                + " newer release wrote it, upgrade; otherwise encode with a released schema.")
            .formatted(fingerprint, schema().getName()));
  }
}
