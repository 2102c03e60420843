package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Change.Entry;
import org.neurosa.Change.NamedRow;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The stored form of a change. */
public final class StoredChange {
  private StoredChange() {}

  public static StateWriter write(Change change, StateWriter out) {
    write(change.remove(), out.putString(change.changeId()));
    write(change.set(), out.putStrings(change.removeRows()));
    write(change.add(), out);
    out.putInt(change.rows().size());
    for (NamedRow row : change.rows()) {
      write(row.terms(), out.putString(row.name()));
      out.putDouble(orNan(row.lower()))
          .putDouble(orNan(row.upper()))
          .putStrings(row.clause())
          .putDouble(orNan(row.weight()));
    }
    out.putStrings(change.free()).putInt(change.fix().size());
    change.fix().forEach((label, value) -> out.putString(label).putInt(value));
    return out.putDouble(orNan(change.moveCost()));
  }

  private static void write(List<Entry> entries, StateWriter out) {
    out.putInt(entries.size());
    for (Entry entry : entries) {
      Stream.of(entry.a(), entry.b(), entry.row())
          .forEach(name -> out.putString(Objects.requireNonNullElse(name, "")));
      Stream.of(entry.weight(), entry.lower(), entry.upper())
          .forEach(number -> out.putDouble(orNan(number)));
      out.putBoolean(entry.continuous() != null)
          .putBoolean(Boolean.TRUE.equals(entry.continuous()));
    }
  }

  /** Writes values by label, in their order. */
  public static StateWriter writeValues(Map<String, Double> values, StateWriter out) {
    out.putInt(values.size());
    values.forEach((label, value) -> out.putString(label).putDouble(value));
    return out;
  }

  public static Change read(StateReader in) {
    return new Change(
        in.getString(),
        entries(in),
        in.getStrings(),
        entries(in),
        entries(in),
        list(
            in,
            () ->
                new NamedRow(
                    in.getString(),
                    entries(in),
                    number(in),
                    number(in),
                    in.getStrings(),
                    number(in))),
        in.getStrings(),
        readMap(in, in::getInt),
        in.version() > 2 ? number(in) : null);
  }

  public static Map<String, Double> readValues(StateReader in) {
    return readMap(in, () -> in.version() > 2 ? in.getDouble() : in.getInt());
  }

  private static <T> Map<String, T> readMap(StateReader in, Supplier<T> value) {
    var values = new LinkedHashMap<String, T>();
    for (int left = in.getInt(); left > 0; left--) {
      values.put(in.getString(), value.get());
    }
    return values;
  }

  private static List<Entry> entries(StateReader in) {
    return list(in, () -> in.version() > 2 ? entry(in) : entryOfVersion2(in));
  }

  private static Entry entry(StateReader in) {
    String a = name(in);
    String b = name(in);
    String row = name(in);
    return new Entry(a, b, number(in), number(in), number(in), flag(in), row);
  }

  private static Entry entryOfVersion2(StateReader in) {
    String a = name(in);
    String b = name(in);
    Double weight = number(in);
    int[] bounds = in.getInts();
    return bounds.length == 0
        ? new Entry(a, b, weight, null, null, null, null)
        : new Entry(a, b, weight, (double) bounds[0], (double) bounds[1], null, null);
  }

  private static @Nullable String name(StateReader in) {
    String name = in.getString();
    return name.isEmpty() ? null : name;
  }

  private static @Nullable Boolean flag(StateReader in) {
    boolean given = in.getBoolean();
    boolean value = in.getBoolean();
    return given ? value : null;
  }

  private static <T> List<T> list(StateReader in, Supplier<T> item) {
    var items = new ArrayList<T>();
    for (int left = in.getInt(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  private static double orNan(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }

  private static @Nullable Double number(StateReader in) {
    double value = in.getDouble();
    return Double.isNaN(value) ? null : value;
  }
}
