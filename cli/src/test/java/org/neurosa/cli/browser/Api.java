package org.neurosa.cli.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Calls a monitor, and fails on any answer that the monitor's OpenAPI file does not describe. */
final class Api {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private static final int STILL_READING = 503;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI address;
  private final JsonNode openApi;

  record Answer(int status, HttpResponse<String> response, JsonNode json) {
    /** Returns the JSON of an answer with this status. */
    JsonNode expect(int wanted) {
      assertThat(status).as(response.body()).isEqualTo(wanted);
      return json;
    }

    void expectError(int wanted, String cause) {
      assertThat(expect(wanted).get("message").asText()).contains(cause);
    }
  }

  Api(URI address) throws Exception {
    this.address = address;
    var file = HttpRequest.newBuilder(address.resolve("/openapi.yaml")).build();
    openApi =
        new YAMLMapper().readTree(http.send(file, HttpResponse.BodyHandlers.ofString()).body());
  }

  static String run(String id) {
    return "/api/runs/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }

  /** Starts a request that takes little CPU. */
  static ObjectNode request(String id, String data) {
    return JSON.createObjectNode().put("id", id).put("data", data).put("pes", 1);
  }

  Answer get(String path, String... headers) throws Exception {
    return call("GET", path, BodyPublishers.noBody(), headers);
  }

  Answer post(String path, Object json, String... headers) throws Exception {
    return call("POST", path, BodyPublishers.ofString(json.toString()), headers);
  }

  Answer delete(String path) throws Exception {
    return call("DELETE", path, BodyPublishers.noBody());
  }

  Answer upload(String name, byte[] content, String options) throws Exception {
    String part = "--edge\r\nContent-Disposition: form-data; name=";
    String head = part + "request\r\n\r\n" + options + "\r\n" + part + "file; filename=\"";
    List<byte[]> body =
        List.of(
            (head + name + "\"\r\n\r\n").getBytes(UTF_8),
            content,
            "\r\n--edge--\r\n".getBytes(UTF_8));
    String type = "multipart/form-data; boundary=edge";
    return call("POST", "/api/runs", BodyPublishers.ofByteArrays(body), "Content-Type", type);
  }

  JsonNode awaitRun(String id, Predicate<JsonNode> wanted) {
    return await()
        .atMost(Service.PATIENCE)
        .until(
            () -> get(run(id)),
            seen -> seen.status() != STILL_READING && wanted.test(seen.expect(200)))
        .json();
  }

  JsonNode awaitResult(String id) {
    JsonNode run = awaitRun(id, seen -> seen.has("result") || seen.has("rejection"));
    assertThat(run.get("state").asText()).as(run.path("message").asText()).isEqualTo("FINISHED");
    return run.get("result");
  }

  Answer call(String method, String path, BodyPublisher body, String... headers) throws Exception {
    var request = HttpRequest.newBuilder(address.resolve(path)).method(method, body);
    if (headers.length > 0) {
      request.headers(headers);
    }
    HttpResponse<String> response =
        http.send(request.timeout(Service.PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
    return new Answer(response.statusCode(), response, check(response));
  }

  private JsonNode check(HttpResponse<String> response) throws IOException {
    String path = response.uri().getRawPath().replaceFirst("^/api/runs/[^/]+", "/api/runs/{id}");
    String method = response.request().method().toLowerCase(Locale.ROOT);
    JsonNode described =
        response.statusCode() >= 400
            ? openApi.at("/components/responses/Error")
            : openApi
                .get("paths")
                .path(path)
                .at("/" + method + "/responses/" + response.statusCode());
    if (described.has("$ref")) {
      described = openApi.at(described.get("$ref").asText().substring(1));
    }
    String type = response.headers().firstValue("Content-Type").orElse("").replaceFirst(";.*", "");
    JsonNode schema = described.path("content").path(type).get("schema");
    assertThat(schema).as("the schema of %s in %s", response, type).isNotNull();
    JsonNode body =
        type.equals("application/json")
            ? JSON.readTree(response.body())
            : JSON.getNodeFactory().textNode(response.body());
    check(body, schema.deepCopy());
    return body;
  }

  /** Checks a value against one of the file's named schemas. */
  void check(JsonNode value, String schema) {
    check(value, JSON.createObjectNode().put("$ref", "#/components/schemas/" + schema));
  }

  private void check(JsonNode value, ObjectNode schema) {
    schema.set("components", openApi.get("components"));
    assertThat(SCHEMAS.getSchema(schema).validate(value)).isEmpty();
  }
}
