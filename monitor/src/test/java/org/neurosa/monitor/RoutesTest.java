package org.neurosa.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.javalin.Javalin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The tests that call a running monitor check each answer against the same file. */
class RoutesTest {
  @Test
  void openApiFileListsExactlyTheRoutesOfTheApi() throws IOException {
    JsonNode file = new YAMLMapper().readTree(Monitor.class.getResourceAsStream("openapi.yaml"));
    var described = new ArrayList<String>();
    for (var path : file.get("paths").properties()) {
      for (var operation : path.getValue().properties()) {
        if (!operation.getKey().equals("parameters")) {
          described.add(operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey());
        }
      }
    }

    var routes = new Routes(new AccessCheck(null), null, new RunsApi(null, null, null), null, null);
    Javalin server = Javalin.create(config -> routes.install(config.routes));
    List<String> served =
        server.unsafe.internalRouter.allHttpHandlers().stream()
            .map(route -> route.endpoint.method.name() + " " + route.endpoint.path)
            .filter(route -> route.contains(" /api"))
            .toList();

    assertThat(served).isNotEmpty().containsExactlyInAnyOrderElementsOf(described);
  }
}
