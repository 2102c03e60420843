package org.neurosa.monitor;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.http.UriCompliance.Violation;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.HostPort;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.neurosa.InvalidInputException;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;

/**
 * Serves the web page and the HTTP API of a pipeline. All that it knows comes from the topics, so
 * it can be stopped and started at any time, and several can watch one pipeline.
 *
 * <pre>{@code
 * try (var monitor = Monitor.start(kafka, MonitorSettings.loopback(8080))) {
 *   System.out.println(monitor.address());
 * }
 * }</pre>
 */
public final class Monitor implements AutoCloseable {
  /** An id may hold any printable character, and no address is ever mapped to a file. */
  private static final UriCompliance ANY_ID =
      UriCompliance.DEFAULT.with(
          "ANY_ID",
          Violation.AMBIGUOUS_PATH_SEPARATOR,
          Violation.AMBIGUOUS_PATH_ENCODING,
          Violation.SUSPICIOUS_PATH_CHARACTERS);

  /** The threads that remain for other calls when every event stream is taken. */
  private static final int SPARE_THREADS = 64;

  private final MonitorSettings settings;
  private final PipelineClient client;
  private final Feed feed;
  private final Events events;
  private final Javalin server;

  private Monitor(KafkaSettings kafka, MonitorSettings settings) {
    this.settings = settings;
    client = PipelineClient.connect(kafka);
    var store = new RunStore();
    var archive = new Archive(client, store);
    feed = new Feed(kafka, store);
    events = new Events(archive);
    var routes =
        new Routes(
            new AccessCheck(settings),
            feed,
            new RunsApi(client, store, archive),
            events,
            new Metrics(store, feed));
    server = Javalin.create(config -> configure(config, routes));
  }

  /**
   * Starts a monitor. The pipeline's topics must exist, but its job need not run.
   *
   * @throws InvalidInputException if the address cannot be listened on
   * @throws PipelineException if Kafka cannot be reached
   */
  public static Monitor start(KafkaSettings kafka, MonitorSettings settings) {
    var monitor = new Monitor(kafka, settings);
    try {
      monitor.listen();
      return monitor;
    } catch (RuntimeException e) {
      monitor.close();
      throw e;
    }
  }

  /** Returns the address of the page on this machine, such as {@code http://127.0.0.1:8080/}. */
  public URI address() {
    InetAddress bound = MonitorSettings.resolve(settings.host());
    String host = bound.isAnyLocalAddress() ? "localhost" : HostPort.normalizeHost(settings.host());
    return URI.create("http://" + host + ":" + server.port() + "/");
  }

  /** Returns the address of a run's own page. */
  public URI address(String id) {
    return address().resolve(Addresses.ofRun(id));
  }

  /** Takes the port before Javalin starts, which would log a failure beside the one thrown here. */
  private void listen() {
    var connector = connector(server.jettyServer().server());
    try {
      connector.open();
    } catch (IOException e) {
      String cause = (e.getCause() == null ? e : e.getCause()).getMessage();
      throw new InvalidInputException(
          "the monitor cannot listen on port %s of %s: %s. Choose another with --port."
              .formatted(settings.port(), settings.host(), cause),
          e);
    }
    server.jettyServer().server().addConnector(connector);
    server.start();
  }

  private ServerConnector connector(Server jetty) {
    var http = new HttpConfiguration();
    http.setSendServerVersion(false);
    // Otherwise a token that differs only in case from an earlier one is taken for it.
    http.setHeaderCacheCaseSensitive(true);
    http.setUriCompliance(ANY_ID);
    var connector = new ServerConnector(jetty, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(settings.host());
    connector.setPort(settings.port());
    return connector;
  }

  private static void configure(JavalinConfig config, Routes routes) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    var threads = new QueuedThreadPool(Events.STREAMS + SPARE_THREADS, 4);
    threads.setName("neurosa-monitor");
    threads.setDaemon(true);
    threads.setStopTimeout(1000);
    config.jetty.threadPool = threads;
    config.jetty.modifyServer(jetty -> jetty.setErrorHandler(Errors::answerMalformed));
    config.jetty.modifyServletContextHandler(
        context -> context.getServletHandler().setDecodeAmbiguousURIs(true));
    config.router.javaLangErrorHandler(Errors::answerFatal);
    routes.install(config.routes);
  }

  @Override
  public void close() {
    events.close();
    server.stop();
    feed.close();
    client.close();
  }
}
