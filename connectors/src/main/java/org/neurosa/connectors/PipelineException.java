package org.neurosa.connectors;

/** Kafka cannot be reached or used. The message names the cause and the fix, and no secret. */
public class PipelineException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public PipelineException(String message) {
    super(message);
  }
}
