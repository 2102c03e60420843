package org.neurosa.connectors;

/** Kafka or the schema registry is away or overloaded, so a later attempt may succeed. */
public final class OutageException extends PipelineException {
  private static final long serialVersionUID = 1;

  OutageException(String message) {
    super(message);
  }
}
