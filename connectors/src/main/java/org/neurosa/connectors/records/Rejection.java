package org.neurosa.connectors.records;

import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/**
 * Why a request starts no run. It does not use up the id: a corrected request may take it.
 *
 * @param id empty if the request shows none
 * @param offset of the request, or of its last part
 * @param firstBytes the start of the request, read as UTF-8
 * @param changeId of a rejected change, if it has one
 */
public record Rejection(
    String id, Code code, String message, long offset, String firstBytes, String changeId) {

  /** The kinds of fault. */
  public enum Code {
    /** The record is neither JSON nor Avro, or its parts do not fit together. */
    MALFORMED,
    UNKNOWN_FIELD,
    /** A field is missing, has a bad value, or does not fit the others. */
    INVALID_REQUEST,
    /** The text in {@code data} is not a problem. */
    INVALID_PROBLEM,
    /** The request, its run or its answer would pass one of the job's limits. */
    TOO_LARGE,
    /** A different request has this id. */
    ID_REUSED,
    /** Parts were still missing after the timeout. */
    INCOMPLETE,
    /** A change is bad, past a limit, or for no standing run. The run goes on without it. */
    INVALID_CHANGE
  }

  public byte[] encode(RecordEncoding encoding) {
    return Fields.of(RecordType.REJECTION)
        .put("id", id)
        .putSymbol("code", code)
        .put("message", message)
        .put("offset", offset)
        .put("firstBytes", firstBytes)
        .put("changeId", changeId)
        .encode(RecordType.REJECTION, encoding);
  }

  public static Rejection decode(byte[] bytes) {
    Fields in = Fields.decode(RecordType.REJECTION, bytes);
    return new Rejection(
        in.text("id"),
        Code.valueOf(in.text("code")),
        in.text("message"),
        in.whole("offset"),
        in.text("firstBytes"),
        in.text("changeId"));
  }
}
