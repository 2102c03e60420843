package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.neurosa.formats.ResultJson;
import org.neurosa.monitor.Views.Detail;

/**
 * Streams runs as server-sent events. Nothing is queued for a client: its own thread sends it the
 * run as it is whenever it can take more, so a slow one skips ahead and holds nobody up.
 */
final class Events implements AutoCloseable {
  static final int STREAMS = 200;

  private static final long TICK_MILLIS = 250;

  /** Something is sent this often, so that both ends notice a dead connection. */
  private static final int QUIET_TICKS = 16;

  private final Archive archive;
  private final Semaphore streams = new Semaphore(STREAMS);
  private volatile boolean closed;

  Events(Archive archive) {
    this.archive = archive;
  }

  void stream(Context call, String id) throws IOException, InterruptedException {
    Detail run = archive.detail(id);
    if (!streams.tryAcquire()) {
      throw new Refusal(
          HttpStatus.SERVICE_UNAVAILABLE,
          "the limit of " + STREAMS + " open event streams is reached. Close some, or poll.");
    }
    try {
      call.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      OutputStream out = call.res().getOutputStream();
      send(out, "run", Views.json(run));
      for (int quiet = 1; run.summary().state().isOpen() && !closed; quiet++) {
        Thread.sleep(TICK_MILLIS);
        Detail now = archive.detail(id);
        if (quiet >= QUIET_TICKS || differ(run, now)) {
          run = now;
          send(out, "run", Views.json(run));
          quiet = 0;
        }
      }
      if (run.summary().stopReason() != null) {
        send(out, "result", ResultJson.write(archive.result(id)));
      }
    } finally {
      streams.release();
    }
  }

  private static boolean differ(Detail one, Detail other) {
    return !one.summary().equals(other.summary())
        || !Objects.equals(one.progress(), other.progress())
        || !Objects.equals(one.standing(), other.standing())
        || one.recovering() != other.recovering();
  }

  private static void send(OutputStream out, String event, String json) throws IOException {
    out.write(("event: " + event + "\ndata: " + json + "\n\n").getBytes(UTF_8));
    out.flush();
  }

  /** Ends the streams, which would otherwise keep the server from stopping. */
  @Override
  public void close() {
    closed = true;
  }
}
