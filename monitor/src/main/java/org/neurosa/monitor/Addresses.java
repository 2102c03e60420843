package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.net.URLEncoder;
import java.util.regex.Pattern;

/**
 * Puts a run's id into an address, and takes it out. Browsers and proxies resolve the segments "."
 * and "..", however they are encoded, so such an id goes into the query: {@code runs/-?id=..}.
 */
final class Addresses {
  private static final String PLACEHOLDER = "-";
  private static final Pattern DOT_SEGMENT = Pattern.compile("(^|/)\\.\\.?($|[/;])");

  private Addresses() {}

  static String ofRun(String id) {
    String encoded = URLEncoder.encode(id, UTF_8).replace("+", "%20");
    return "runs/" + (DOT_SEGMENT.matcher(id).find() ? PLACEHOLDER + "?id=" : "") + encoded;
  }

  static String id(Context call) {
    String inPath = call.pathParam("id");
    String inQuery = call.queryParam("id");
    return inPath.equals(PLACEHOLDER) && inQuery != null ? inQuery : inPath;
  }
}
