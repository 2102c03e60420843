package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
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
    return writeValues(change.fix(), out.putStrings(change.free()));
  }

  private static void write(List<Entry> entries, StateWriter out) {
    out.putInt(entries.size());
    for (Entry entry : entries) {
      out.putString(entry.a())
          .putString(Objects.requireNonNullElse(entry.b(), ""))
          .putDouble(orNan(entry.weight()));
      out.putInts(
          entry.lower() == null || entry.upper() == null
              ? new int[0]
              : new int[] {entry.lower(), entry.upper()});
    }
  }

  /** Writes values by label, in their order. */
  public static StateWriter writeValues(Map<String, Integer> values, StateWriter out) {
    out.putInt(values.size());
    values.forEach((label, value) -> out.putString(label).putInt(value));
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
        readValues(in));
  }

  public static Map<String, Integer> readValues(StateReader in) {
    var values = new LinkedHashMap<String, Integer>();
    for (int left = in.getInt(); left > 0; left--) {
      values.put(in.getString(), in.getInt());
    }
    return values;
  }

  private static List<Entry> entries(StateReader in) {
    return list(
        in,
        () -> {
          String a = in.getString();
          String b = in.getString();
          Double weight = number(in);
          int[] bounds = in.getInts();
          return new Entry(
              a,
              b.isEmpty() ? null : b,
              weight,
              bounds.length == 0 ? null : bounds[0],
              bounds.length == 0 ? null : bounds[1]);
        });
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
