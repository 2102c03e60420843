package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.MalformedRecordException;
import org.slf4j.LoggerFactory;

/** The part of Confluent's REST API that registers and fetches schemas. Any thread may use it. */
final class SchemaRegistry {
  static final String PREFIX = "schema.registry.";
  static final String USER_INFO = "basic.auth.user.info";
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int MESSAGE_CHARS = 300;
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 2000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String url;
  private final String userInfo;
  private final boolean patient;
  private final HttpClient http;

  /** A {@code patient} one waits out any outage, and another for a few seconds. */
  SchemaRegistry(String url, Map<String, String> properties, boolean patient) {
    this.url = url;
    this.patient = patient;
    userInfo = properties.getOrDefault(USER_INFO, properties.getOrDefault(PREFIX + USER_INFO, ""));
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Clients.PATIENCE);
    http = (url.startsWith("https") ? builder.sslContext(tls(properties)) : builder).build();
  }

  /** Reads {@code schema.registry.ssl.*} as Kafka reads {@code ssl.*}. */
  private static SSLContext tls(Map<String, String> properties) {
    var own = new HashMap<String, String>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX + "ssl.")) {
            own.put(key.substring(PREFIX.length()), value);
          }
        });
    try (var factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(own));
      return factory.sslContext();
    } catch (KafkaException e) {
      throw new PipelineException(
          "the stores for the schema registry's TLS cannot be opened. Check "
              + PREFIX
              + "ssl.* in --kafka-config.");
    }
  }

  /** Returns a schema's id. It looks first, so that a client needs no right to register. */
  int idOf(String subject, String schema) {
    String body = JSON.createObjectNode().put("schema", schema).toString();
    return untilAnswered(
        () -> {
          HttpResponse<String> response = call("POST", "/subjects/" + subject, body);
          if (response.statusCode() == 404) {
            response = call("POST", "/subjects/" + subject + "/versions", body);
          }
          if (response.statusCode() == 409) {
            throw fault(
                "refuses NeuroSA's schema for "
                    + subject
                    + " as incompatible with one that it has "
                    + said(response)
                    + ". Delete that version, or set the subject's compatibility to NONE.");
          }
          return field(response, "id").asInt();
        });
  }

  /**
   * Lets a subject take any schema, unless someone has chosen its compatibility. A refusal is only
   * logged, since NeuroSA's own records do not need this.
   */
  void openToAnySchema(String subject) {
    String path = "/config/" + subject;
    if (untilAnswered(() -> call("GET", path, "")).statusCode() == 404) {
      HttpResponse<String> response =
          untilAnswered(() -> call("PUT", path, "{\"compatibility\":\"NONE\"}"));
      if (response.statusCode() != 200) {
        LoggerFactory.getLogger(SchemaRegistry.class)
            .warn(
                "The schema registry keeps the compatibility of {} {}. Set it to NONE, or it will refuse the schemas of other senders.",
                subject,
                said(response));
      }
    }
  }

  /**
   * Returns a schema's text.
   *
   * @throws MalformedRecordException if the registry refuses this id. One with ACLs answers 403 to
   *     an unknown one.
   */
  String schemaOf(int id) {
    return untilAnswered(
        () -> {
          HttpResponse<String> response = call("GET", "/schemas/ids/" + id, "");
          int status = response.statusCode();
          if (status == 404 && !parse(response).has("error_code")) {
            // A proxy answers so while it has no registry behind it.
            throw outage("has no such path " + said(response) + ". Check --schema-registry.");
          } else if (status / 100 == 4 && status != 401) {
            throw new MalformedRecordException(
                MalformedRecordException.Fault.SYNTAX,
                "the record names schema %s, which the registry does not give %s. Write it with the pipeline's registry, under a subject that the pipeline may read."
                    .formatted(id, said(response)));
          }
          return field(response, "schema").asText();
        });
  }

  private interface Exchange<T> {
    T run() throws InterruptedException;
  }

  private <T> T untilAnswered(Exchange<T> exchange) {
    long giveUpAt = System.nanoTime() + Clients.PATIENCE.toNanos();
    try {
      for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
        try {
          return exchange.run();
        } catch (OutageException e) {
          if (!patient && System.nanoTime() + Duration.ofMillis(pause).toNanos() > giveUpAt) {
            throw e;
          }
          if (patient && pause < LONGEST_PAUSE_MILLIS && 2 * pause >= LONGEST_PAUSE_MILLIS) {
            LoggerFactory.getLogger(SchemaRegistry.class).warn("Waiting, as {}", e.getMessage());
          }
        }
        Thread.sleep(pause);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PipelineException("interrupted while waiting for the schema registry.");
    }
  }

  private HttpResponse<String> call(String method, String path, String body)
      throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Clients.PATIENCE)
            .header("Accept", MEDIA_TYPE + ", application/json");
    if (!userInfo.isEmpty()) {
      request.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
    }
    if (!body.isEmpty()) {
      request
          .header("Content-Type", MEDIA_TYPE)
          .method(method, HttpRequest.BodyPublishers.ofString(body));
    }
    HttpResponse<String> response;
    try {
      response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw isUntrusted(e)
          ? fault(
              "failed the TLS handshake. Check "
                  + PREFIX
                  + "ssl.truststore.location in --kafka-config.")
          : outage(
              e instanceof SSLException
                  ? "broke off the TLS connection. Check " + PREFIX + "ssl.* in --kafka-config."
                  : "cannot be reached. Check --schema-registry.");
    }
    int status = response.statusCode();
    if (status >= 500 || status == 408 || status == 429) {
      throw outage("is out of service " + said(response) + ".");
    }
    return response;
  }

  private static boolean isUntrusted(@Nullable Throwable failure) {
    return failure != null
        && (failure instanceof CertificateException || isUntrusted(failure.getCause()));
  }

  /** Returns the status and the registry's own message, in brackets and on one line. */
  private static String said(HttpResponse<String> response) {
    String message = parse(response).path("message").asText().replaceAll("\\p{Cc}", " ");
    return "("
        + response.statusCode()
        + (message.isEmpty()
            ? ""
            : ": " + message.substring(0, Math.min(message.length(), MESSAGE_CHARS)))
        + ")";
  }

  private JsonNode field(HttpResponse<String> response, String name) {
    int status = response.statusCode();
    JsonNode value = parse(response).path(name);
    if (status == 401 || status == 403) {
      throw fault(
          "denied access "
              + said(response)
              + ". Check "
              + USER_INFO
              + "=USER:PASSWORD in --kafka-config.");
    } else if (status != 200 || value.isMissingNode()) {
      throw fault("gave no " + name + " " + said(response) + ". Check --schema-registry.");
    }
    return value;
  }

  private static JsonNode parse(HttpResponse<String> response) {
    try {
      return JSON.readTree(response.body());
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }

  private OutageException outage(String what) {
    return new OutageException("the schema registry at " + url + " " + what);
  }

  private PipelineException fault(String what) {
    return new PipelineException("the schema registry at " + url + " " + what);
  }
}
