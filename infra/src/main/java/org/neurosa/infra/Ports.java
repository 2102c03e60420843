package org.neurosa.infra;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds and checks TCP ports. */
public final class Ports {
  /** Spelled as a number, because {@code localhost} may resolve to another family of addresses. */
  public static final String LOOPBACK = "127.0.0.1";

  private static final int LOWEST = 12_000;
  private static final int RANGE = 18_000;
  private static final int MOST_TRIES = 100;
  private static final AtomicInteger NEXT =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(RANGE));

  private Ports() {}

  /**
   * Returns a loopback port that is free at this moment. It lies below those that the system hands
   * out, so no other socket gets it by chance before its server has started.
   */
  public static int free() {
    for (int tries = 1; ; tries++) {
      int port = LOWEST + Math.floorMod(NEXT.getAndIncrement(), RANGE);
      try {
        bind(LOOPBACK, port);
        return port;
      } catch (IOException e) {
        if (tries >= MOST_TRIES) {
          throw new UncheckedIOException("no port can be opened on " + LOOPBACK, e);
        }
      }
    }
  }

  /** Fails, and names the {@code option} that picks another, if a port cannot be listened on. */
  public static void requireFree(String host, int port, String option) {
    try {
      bind(host, port);
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot listen on port %s of %s (%s). Stop what is using it, or pass another %s."
              .formatted(port, host, e.getMessage(), option),
          e);
    }
  }

  private static void bind(String host, int port) throws IOException {
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
    }
  }
}
