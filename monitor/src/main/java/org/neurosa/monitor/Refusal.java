package org.neurosa.monitor;

import io.javalin.http.HttpStatus;

/** Why a call gets an error. The message names the cause and the way out. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;

  Refusal(HttpStatus status, String message) {
    super(message);
    this.status = status;
  }

  HttpStatus status() {
    return status;
  }
}
