package org.neurosa.schemas;

/** How a record is written. A reader tells them apart by the first bytes. */
public enum RecordEncoding {
  /** JSON that fits the schema, without union wrappers. */
  JSON,
  /** Avro binary in the single-object encoding. */
  AVRO,
  /** Avro binary that gets the id of a schema registry in its head on its way to a topic. */
  REGISTRY
}
