package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import jakarta.servlet.http.HttpServletResponse;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives every error one shape: JSON with a cause, and never a stack trace. */
final class Errors {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);

  private Errors() {}

  static void install(RoutesConfig routes) {
    routes.exception(HttpResponseException.class, Errors::answer);
    routes.exception(Exception.class, Errors::answer);
  }

  /** Answers what Jetty refuses before any route sees it. */
  static boolean answerMalformed(Request request, Response response, Callback done) {
    String cause =
        "the call is not valid HTTP: " + request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    byte[] body = body(HttpStatus.forStatus(response.getStatus()), cause);
    response.getHeaders().put("Content-Type", "application/json");
    response.write(true, ByteBuffer.wrap(body), done);
    return true;
  }

  /** Answers a call whose handler threw an {@link Error}. */
  static void answerFatal(HttpServletResponse response, Error error) {
    send(response, unexpected(error));
  }

  private static void answer(Exception error, Context call) {
    send(call.res(), explain(error, call));
    // A client that reads only once it has sent everything would otherwise see a broken pipe.
    Uploads.discard(call);
  }

  private static void send(HttpServletResponse response, Refusal refusal) {
    // An event stream has begun, and its client has left or will come back.
    if (response.isCommitted()) {
      return;
    }
    byte[] body = body(refusal.status(), String.valueOf(refusal.getMessage()));
    response.setStatus(refusal.status().getCode());
    response.setContentType("application/json");
    response.setContentLength(body.length);
    try {
      response.getOutputStream().write(body);
    } catch (IOException e) {
      LOG.debug("A client left before its answer.", e);
    }
  }

  private static byte[] body(HttpStatus status, String message) {
    return Views.json(new Failure(status.name(), message)).getBytes(UTF_8);
  }

  private static Refusal explain(Exception error, Context call) {
    String message = String.valueOf(error.getMessage());
    if (error instanceof Refusal refusal) {
      return refusal;
    } else if (error instanceof InvalidInputException invalid) {
      return new Refusal(HttpStatus.BAD_REQUEST, RejectedException.messageOf(invalid));
    } else if (error instanceof RejectedException) {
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
    return unexpected(error);
  }

  private static Refusal unexpected(Throwable error) {
    LOG.error("A call to the monitor failed.", error);
    return new Refusal(HttpStatus.INTERNAL_SERVER_ERROR, "the monitor failed: " + error);
  }
}
