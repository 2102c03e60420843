package org.neurosa.monitor;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;

/**
 * Where a monitor listens, and whom it answers. Make the settings before anything slow starts: bad
 * ones are refused here.
 *
 * @param host a name or address of this machine; any but loopback needs a token
 * @param port 0 for any free one
 * @param token what clients must send as {@code Authorization: Bearer}, or null for no check
 * @param allowedHosts names in clients' addresses, besides loopback and the address listened on
 */
public record MonitorSettings(
    String host, int port, @Nullable String token, List<String> allowedHosts) {
  /** The environment variable from which commands take the token. */
  public static final String TOKEN_VARIABLE = "NEUROSA_MONITOR_TOKEN";

  public MonitorSettings {
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("the port must be 0 to 65535, but it is " + port + ".");
    }
    if (token != null && !token.matches("[!-~]+")) {
      throw new InvalidInputException(
          "the monitor's token must be ASCII letters, digits and punctuation, with no space.");
    }
    if (!resolve(host).isLoopbackAddress() && token == null) {
      throw new InvalidInputException(
          "other machines can reach "
              + host
              + ", so the monitor needs a token there. Set "
              + TOKEN_VARIABLE
              + " to a long secret, or listen on 127.0.0.1.");
    }
    allowedHosts = allowedHosts.stream().map(MonitorSettings::allowedName).toList();
  }

  /** Returns the settings of a monitor that only this machine can reach. */
  public static MonitorSettings loopback(int port) {
    return new MonitorSettings("127.0.0.1", port, null, List.of());
  }

  /** Leaves the token out, since settings end up in logs. */
  @Override
  public String toString() {
    return host + ":" + port;
  }

  static InetAddress resolve(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new InvalidInputException(
          "the monitor's host " + host + " is unknown. Give an address of this machine.", e);
    }
  }

  private static String allowedName(String host) {
    String name = AccessCheck.nameIn(host.toLowerCase(Locale.ROOT));
    if (name.isEmpty()) {
      throw new InvalidInputException(
          "the allowed host " + host + " is not a host name. Give one like solver.example.org.");
    }
    return name;
  }
}
