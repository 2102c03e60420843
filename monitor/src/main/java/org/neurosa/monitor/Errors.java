package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.neurosa.InvalidInputException;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.monitor.Views.Failure;
import org.slf4j.LoggerFactory;

/** Gives every error one shape: JSON with a cause, and never a stack trace. */
final class Errors {
  private Errors() {}

  static void install(RoutesConfig routes) {
    routes.exception(HttpResponseException.class, Errors::answer);
    routes.exception(Exception.class, Errors::answer);
  }

  /** Answers what Jetty refuses before any route sees it. */
  static boolean answerMalformed(Request request, Response response, Callback done) {
    String cause =
        "the call is not valid HTTP: " + request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    var failure = new Failure(HttpStatus.forStatus(response.getStatus()).name(), cause);
    response.getHeaders().put("Content-Type", "application/json");
    response.write(true, ByteBuffer.wrap(Views.json(failure).getBytes(UTF_8)), done);
    return true;
  }

  private static void answer(Exception error, Context call) {
    // An event stream has begun, and its client has left or will come back.
    if (!call.res().isCommitted()) {
      Refusal refusal = explain(error, call);
      var failure = new Failure(refusal.status().name(), String.valueOf(refusal.getMessage()));
      RunsApi.reply(call.status(refusal.status()), failure);
    }
  }

  private static Refusal explain(Exception error, Context call) {
    String message = String.valueOf(error.getMessage());
    if (error instanceof Refusal refusal) {
      return refusal;
    } else if (error instanceof InvalidInputException || error instanceof RejectedException) {
      return new Refusal(HttpStatus.BAD_REQUEST, message);
    } else if (error instanceof PipelineException) {
      return new Refusal(HttpStatus.SERVICE_UNAVAILABLE, message);
    } else if (error instanceof InterruptedException) {
      return new Refusal(HttpStatus.SERVICE_UNAVAILABLE, "the monitor is stopping.");
    } else if (error instanceof IOException) {
      return new Refusal(HttpStatus.BAD_REQUEST, "the body is cut short. Send it again.");
    } else if (error instanceof HttpResponseException unrouted) {
      return Page.missing(call, HttpStatus.forStatus(unrouted.getStatus()));
    }
    LoggerFactory.getLogger(Monitor.class).error("A call to the monitor failed.", error);
    return new Refusal(HttpStatus.INTERNAL_SERVER_ERROR, "the monitor failed: " + error);
  }
}
