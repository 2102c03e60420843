package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.neurosa.connectors.KafkaSettings;

/** A schema registry that follows Confluent's REST specification, behind TLS and a login. */
final class StandInRegistry implements AutoCloseable {
  static final String LOGIN = "reader:open-sesame";
  private static final String STORE_PASSWORD = "for-tests";
  private static final ObjectMapper JSON = new ObjectMapper();

  final Path certificate;
  final AtomicInteger refusals = new AtomicInteger();
  volatile boolean down;

  /** Whether an unknown id gets a 403, as on Redpanda with ACLs. */
  volatile boolean hidesUnknownIds;

  private final Map<String, String> compatibility = new HashMap<>();
  private final HttpsServer server;
  private final List<Schema> schemas = new ArrayList<>();
  private final Map<String, List<Schema>> subjects = new HashMap<>();

  StandInRegistry(Path directory) throws Exception {
    Path store = directory.resolve("registry.p12");
    certificate = directory.resolve("registry.pem");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    assertThat(
            new ProcessBuilder(
                    keytool,
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-alias",
                    "r",
                    "-dname",
                    "CN=localhost",
                    "-ext",
                    "san=ip:127.0.0.1",
                    "-keystore",
                    store.toString(),
                    "-storepass",
                    STORE_PASSWORD)
                .start()
                .waitFor())
        .isZero();
    var keys = KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray());
    String encoded = Base64.getMimeEncoder().encodeToString(keys.getCertificate("r").getEncoded());
    Files.writeString(
        certificate, "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
    var managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(keys, STORE_PASSWORD.toCharArray());
    var tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    server.createContext("/", this::serve);
    server.start();
  }

  String url() {
    return "https://127.0.0.1:" + server.getAddress().getPort();
  }

  KafkaSettings addTo(KafkaSettings kafka) {
    return kafka
        .withSchemaRegistry(url())
        .withProperties(
            Map.of(
                "basic.auth.user.info",
                LOGIN,
                "schema.registry.ssl.truststore.type",
                "PEM",
                "schema.registry.ssl.truststore.location",
                certificate.toString()));
  }

  /** Applies the default, BACKWARD: a new version must read the latest, by Avro's own rules. */
  synchronized boolean takes(String subject, Schema schema) {
    List<Schema> versions = subjects.getOrDefault(subject, List.of());
    return versions.isEmpty()
        || versions.contains(schema)
        || "NONE".equals(compatibility.get(subject))
        || SchemaCompatibility.checkReaderWriterCompatibility(
                    schema, versions.get(versions.size() - 1))
                .getType()
            == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
  }

  synchronized int register(String subject, Schema schema) {
    assertThat(takes(subject, schema)).as("%s takes %s", subject, schema.getFullName()).isTrue();
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    List<Schema> versions = subjects.computeIfAbsent(subject, unused -> new ArrayList<>());
    if (!versions.contains(schema)) {
      versions.add(schema);
    }
    return schemas.indexOf(schema) + 1;
  }

  synchronized Set<String> subjects() {
    return Set.copyOf(subjects.keySet());
  }

  private synchronized void serve(HttpExchange exchange) throws IOException {
    String[] path = exchange.getRequestURI().getPath().split("/", -1);
    byte[] body = exchange.getRequestBody().readAllBytes();
    String login = "Basic " + Base64.getEncoder().encodeToString(LOGIN.getBytes(UTF_8));
    if (down) {
      refusals.incrementAndGet();
      reply(exchange, 503, Map.of("error_code", 50_001, "message", "Error in the backend store"));
    } else if (!login.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      reply(exchange, 401, Map.of("error_code", 401, "message", "Unauthorized"));
    } else if (path[1].equals("schemas")) {
      int id = Integer.parseInt(path[3]);
      boolean known = id >= 1 && id <= schemas.size();
      if (known) {
        reply(exchange, 200, Map.of("schema", schemas.get(id - 1).toString()));
      } else if (hidesUnknownIds) {
        reply(
            exchange,
            403,
            Map.of("error_code", 403, "message", "Forbidden (missing required ACLs)"));
      } else {
        reply(exchange, 404, Map.of("error_code", 40_403, "message", "Schema not found"));
      }
    } else if (path[1].equals("config") && exchange.getRequestMethod().equals("PUT")) {
      compatibility.put(path[2], JSON.readTree(body).get("compatibility").asText());
      reply(exchange, 200, Map.of("compatibility", compatibility.get(path[2])));
    } else if (path[1].equals("config") && compatibility.containsKey(path[2])) {
      reply(exchange, 200, Map.of("compatibilityLevel", compatibility.get(path[2])));
    } else if (path[1].equals("subjects") && body.length > 0) {
      Schema schema = new Schema.Parser().parse(JSON.readTree(body).get("schema").asText());
      if (path.length > 3 && !takes(path[2], schema)) {
        reply(
            exchange,
            409,
            Map.of(
                "error_code",
                409,
                "message",
                "Schema being registered is incompatible with an earlier schema"));
      } else if (path.length > 3 || subjects.getOrDefault(path[2], List.of()).contains(schema)) {
        int id = register(path[2], schema);
        reply(
            exchange,
            200,
            Map.of(
                "id",
                id,
                "subject",
                path[2],
                "schema",
                schema.toString(),
                "version",
                subjects.get(path[2]).indexOf(schema) + 1));
      } else {
        reply(exchange, 404, Map.of("error_code", 40_401, "message", "Subject not found"));
      }
    } else {
      reply(exchange, 404, Map.of("error_code", 404, "message", "Not found"));
    }
  }

  private static void reply(HttpExchange exchange, int status, Map<String, ?> body)
      throws IOException {
    byte[] bytes = JSON.writeValueAsBytes(body);
    exchange.getResponseHeaders().add("Content-Type", "application/vnd.schemaregistry.v1+json");
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
