package org.neurosa.infra;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Finds and checks TCP ports. */
public final class Ports {
  /** Spelled as a number, because {@code localhost} may resolve to another family of addresses. */
  public static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /** Returns a loopback port that is free at this moment. */
  public static int free() {
    try {
      return bind(LOOPBACK, 0);
    } catch (IOException e) {
      throw new UncheckedIOException("no port can be opened on " + LOOPBACK, e);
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

  private static int bind(String host, int port) throws IOException {
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    }
  }
}
