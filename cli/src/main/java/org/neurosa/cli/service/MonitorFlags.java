package org.neurosa.cli.service;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.infra.Ports;
import org.neurosa.monitor.MonitorSettings;
import picocli.CommandLine.Option;

/** The options that say where the web page is served, as a mixin. */
final class MonitorFlags {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The monitor's port; 0 is any free one. Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "The monitor's address. Default: 127.0.0.1. Any but loopback needs a token in "
              + MonitorSettings.TOKEN_VARIABLE
              + ".")
  private String host = Ports.LOOPBACK;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "A name under which clients may reach the monitor. It may be repeated.")
  private List<String> allowedHosts = new ArrayList<>();

  MonitorSettings settings() {
    String token = System.getenv().getOrDefault(MonitorSettings.TOKEN_VARIABLE, "");
    return new MonitorSettings(host, port, token.isEmpty() ? null : token, allowedHosts);
  }
}
