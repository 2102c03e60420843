package org.neurosa.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.neurosa.InvalidInputException;

/** A folder of CSV files, with a page of plots that needs no other file. */
public final class Report {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private final Path folder;

  /** Creates the folder if it is missing. */
  public Report(Path folder) {
    this.folder = folder;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw new InvalidInputException(
          folder + " is not a directory, and cannot be made one. Pass another --output.", e);
    }
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  /** Starts {@code NAME.csv}. */
  public CsvFile csv(String name, String header) {
    return new CsvFile(file(name + ".csv"), header);
  }

  /**
   * Writes {@code NAME.html}, with one paragraph of plain text above the plots and the rest below.
   */
  public Path page(String name, String title, List<String> paragraphs, List<Chart> charts) {
    ObjectNode content = JsonNodeFactory.instance.objectNode().put("title", title);
    paragraphs.forEach(content.putArray("paragraphs")::add);
    content.putArray("charts").addAll(charts.stream().map(Chart::json).toList());
    // Without a '<', no name in the data can end the script element that holds it.
    String data = content.toString().replace("<", "\\u003c");
    Path page = file(name + ".html");
    try {
      String scripts =
          String.join(
              "</script>\n<script>", "const report = " + data, text(ECHARTS), text("page.js"));
      return Files.writeString(page, text("page.html").replace("/* scripts */", scripts));
    } catch (IOException e) {
      throw new UncheckedIOException(page + " could not be written", e);
    }
  }

  private static String text(String resource) throws IOException {
    try (InputStream in = Report.class.getResourceAsStream(resource)) {
      return new String(Objects.requireNonNull(in, resource).readAllBytes(), UTF_8);
    }
  }
}
