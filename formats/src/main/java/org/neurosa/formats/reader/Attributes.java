package org.neurosa.formats.reader;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neurosa.formats.text.Numbers;

/** The named values of a node or an edge. Case matters only between names that differ by it. */
final class Attributes {
  private final Map<String, String> values = new LinkedHashMap<>();

  Attributes copy() {
    var copy = new Attributes();
    copy.values.putAll(values);
    return copy;
  }

  /** Returns whether the name had another value before. */
  boolean put(String name, String value) {
    String before = values.put(name.strip(), value);
    return before != null && !before.equals(value);
  }

  @Nullable String get(String name) {
    return values.get(spelling(name));
  }

  @Nullable String remove(String name) {
    return values.remove(spelling(name));
  }

  List<String> numericNames() {
    return values.keySet().stream()
        .filter(name -> Numbers.isNumber(values.getOrDefault(name, "").strip()))
        .toList();
  }

  private String spelling(String name) {
    if (!values.containsKey(name)) {
      for (String other : values.keySet()) {
        if (other.equalsIgnoreCase(name)) {
          return other;
        }
      }
    }
    return name;
  }
}
