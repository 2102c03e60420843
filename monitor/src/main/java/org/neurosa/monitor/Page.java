package org.neurosa.monitor;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Properties;

/** Serves the page's files from the class path, so that it needs no network. */
final class Page {
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml",
          "yaml", "application/yaml");

  private Page() {}

  static void index(Context call) {
    send(call, "page/index.html");
  }

  static void openApi(Context call) {
    send(call, "openapi.yaml");
  }

  static void asset(Context call) throws IOException {
    String name = call.pathParam("name");
    if (!name.matches("\\w+(\\.\\w+)?\\.(css|js|svg)")) {
      throw missing(call, HttpStatus.NOT_FOUND);
    }
    send(call, (name.startsWith("uPlot.") ? chartLibrary() : "page/") + name);
  }

  static Refusal missing(Context call, HttpStatus status) {
    String route = call.req().getMethod() + " " + call.path();
    return new Refusal(status, "there is no " + route + ". /openapi.yaml lists the API.");
  }

  /** Returns the WebJar's folder, whose name holds the version that the build chose. */
  private static String chartLibrary() throws IOException {
    var jar = new Properties();
    try (InputStream in =
        Page.class.getResourceAsStream("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
      jar.load(in);
    }
    return "/META-INF/resources/webjars/uplot/" + jar.getProperty("version") + "/dist/";
  }

  private static void send(Context call, String resource) {
    InputStream content = Page.class.getResourceAsStream(resource);
    if (content == null) {
      throw missing(call, HttpStatus.NOT_FOUND);
    }
    String extension = resource.substring(resource.lastIndexOf('.') + 1);
    call.contentType(TYPES.getOrDefault(extension, "text/plain")).result(content);
  }
}
