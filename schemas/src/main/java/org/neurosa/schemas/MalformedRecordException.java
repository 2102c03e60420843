package org.neurosa.schemas;

/** Bytes that do not fit their schema. The message names the field, the cause and the fix. */
public final class MalformedRecordException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final Fault fault;

  /** How far the bytes are from a record. */
  public enum Fault {
    /** They are neither JSON nor Avro. */
    SYNTAX,
    /** They hold a field that the schema lacks. */
    UNKNOWN_FIELD,
    /** A field is missing, or has the wrong type. */
    VALUE,
    /** Their fingerprint or version is one that this release does not know. */
    UNKNOWN_SCHEMA
  }

  public MalformedRecordException(Fault fault, String message) {
    super(message);
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }
}
