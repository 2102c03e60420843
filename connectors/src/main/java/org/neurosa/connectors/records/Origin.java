package org.neurosa.connectors.records;

/**
 * The record of the requests topic that an answer belongs to. The timestamp tells it from a record
 * at the same offset of a topic that was deleted and made again.
 */
public record Origin(long offset, long timestamp) {}
