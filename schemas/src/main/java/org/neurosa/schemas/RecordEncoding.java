package org.neurosa.schemas;

/** How a record is written. A reader tells the two apart by the first bytes. */
public enum RecordEncoding {
  /** JSON that fits the schema, without union wrappers. */
  JSON,
  /** Avro binary in the single-object encoding. */
  AVRO
}
