package org.neurosa.connectors;

import java.util.Map;

/**
 * A value, and where it was read.
 *
 * @param offset in its topic; for a request in parts, that of the last
 * @param timestamp the record's, in milliseconds since 1970
 * @param headers the record's, as text
 */
public record Received<T>(T value, long offset, long timestamp, Map<String, String> headers) {}
