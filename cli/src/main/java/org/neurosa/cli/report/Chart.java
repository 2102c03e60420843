package org.neurosa.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** What a plot shows. The page's script decides how it looks. */
public final class Chart {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ArrayNode series = json.putArray("series");

  /** How a series is drawn. Series of one name share a colour. */
  public enum Mark {
    LINE,
    DASHES,
    /** A line that keeps each value until the next. */
    STEPS,
    DOTS,
    /** A line whose points darken from the first to the last. */
    PATH
  }

  public Chart(String title, String caption, String xName, String yName) {
    json.put("title", title).put("caption", caption).put("xName", xName).put("yName", yName);
  }

  /** Plots each group as a box from its least to its greatest value, with the values on top. */
  public static Chart boxes(
      String title, String caption, String yName, Map<String, Sample> groups) {
    var chart = new Chart(title, caption, "", yName).categories(groups.keySet());
    ArrayNode boxes = chart.json.putArray("boxes");
    for (Sample sample : groups.values()) {
      ObjectNode box = boxes.addObject();
      DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
          .map(sample::quantile)
          .forEach(box.putArray("quartiles")::add);
      Arrays.stream(sample.values()).forEach(box.putArray("values")::add);
    }
    return chart;
  }

  /** Names the places 0, 1, 2 and so on of the x axis. */
  public Chart categories(Collection<String> names) {
    names.forEach(json.putArray("categories")::add);
    return this;
  }

  public Chart logX() {
    json.put("logX", true);
    return this;
  }

  public Chart logY() {
    json.put("logY", true);
    return this;
  }

  /** Adds a series with a point for each item that has both coordinates. */
  public <T> Chart add(
      Mark mark, String name, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    ArrayNode points =
        series.addObject().put("mark", mark.name()).put("name", name).putArray("points");
    for (T item : items) {
      double across = x.applyAsDouble(item);
      double up = y.applyAsDouble(item);
      if (Double.isFinite(across) && Double.isFinite(up)) {
        points.addArray().add(across).add(up);
      }
    }
    return this;
  }

  ObjectNode json() {
    return json;
  }
}
