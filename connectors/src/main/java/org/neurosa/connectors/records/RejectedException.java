package org.neurosa.connectors.records;

/** A request that can start no run. The message names the cause and the fix. */
public final class RejectedException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final Rejection.Code code;

  public RejectedException(Rejection.Code code, String message) {
    super(message);
    this.code = code;
  }

  public Rejection.Code code() {
    return code;
  }
}
