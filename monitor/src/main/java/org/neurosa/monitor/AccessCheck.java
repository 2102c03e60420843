package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.util.HostPort;

/**
 * Decides who is answered. The {@code Origin} check stops other sites' pages, and the {@code Host}
 * check stops a site that points its own name at this machine.
 */
final class AccessCheck {
  private static final Pattern AUTHORITY =
      Pattern.compile("([a-z0-9._-]+|\\[[0-9a-f:.]+])(:\\d{1,5})?");
  private static final List<String> LOOPBACK = List.of("localhost", "127.0.0.1", "[::1]");
  private static final String BEARER = "Bearer ";

  private final MonitorSettings settings;

  AccessCheck(MonitorSettings settings) {
    this.settings = settings;
  }

  /** Returns the name in {@code name} or {@code name:port}, or nothing if it is neither. */
  static String nameIn(String authority) {
    Matcher parts = AUTHORITY.matcher(authority);
    return parts.matches() ? parts.group(1) : "";
  }

  /** Applies to every call. */
  void checkSite(Context call) {
    call.header(
        "Content-Security-Policy",
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'");
    call.header("X-Content-Type-Options", "nosniff");
    call.header("Cache-Control", "no-store");
    String host = Objects.requireNonNullElse(call.header("Host"), "").toLowerCase(Locale.ROOT);
    if (!isOurs(nameIn(host), call.req().getLocalAddr())) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "the Host header, '"
              + host
              + "', does not name this monitor. If it should, start it with --allow-host.");
    }
    String origin = call.header("Origin");
    if (origin != null && !isOwnPage(origin.toLowerCase(Locale.ROOT), host)) {
      throw new Refusal(
          HttpStatus.FORBIDDEN,
          "the Origin header, '" + origin + "', names another site. Only this page may call.");
    }
  }

  /** Applies to the API. The page holds no data, and asks for the token itself. */
  void checkToken(Context call) {
    String token = settings.token();
    if (token == null) {
      return;
    }
    String sent = Objects.requireNonNullElse(call.header("Authorization"), "");
    if (!sent.regionMatches(true, 0, BEARER, 0, BEARER.length())
        || !MessageDigest.isEqual(
            sent.substring(BEARER.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8))) {
      call.header("WWW-Authenticate", "Bearer");
      throw new Refusal(
          HttpStatus.UNAUTHORIZED,
          "the token is missing or wrong. Send the header Authorization: Bearer TOKEN.");
    }
  }

  private boolean isOurs(String name, String localAddress) {
    return LOOPBACK.contains(name)
        || settings.allowedHosts().contains(name)
        || name.equalsIgnoreCase(HostPort.normalizeHost(settings.host()))
        || name.equals(localAddress);
  }

  /** Another port of this machine is another site. A proxy's name is trusted as it was allowed. */
  private boolean isOwnPage(String origin, String host) {
    String authority = origin.replaceFirst("^https?://", "");
    String name = nameIn(authority);
    boolean proxied = settings.allowedHosts().contains(name) && !name.equals(nameIn(host));
    return !authority.equals(origin) && (authority.equals(host) || proxied);
  }
}
