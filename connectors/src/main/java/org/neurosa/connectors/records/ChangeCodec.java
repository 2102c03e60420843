package org.neurosa.connectors.records;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericRecord;
import org.neurosa.Change;
import org.neurosa.InvalidInputException;

/** A change as fields of the request schema. */
final class ChangeCodec {
  private static final List<String> OWN_FIELDS =
      List.of("changeId", "remove", "removeRows", "set", "add", "rows", "free");
  private static final List<String> SHARED_FIELDS =
      List.of("version", "id", "action", "fix", "moveCost");

  private ChangeCodec() {}

  static void write(Change change, Fields out) {
    out.putSymbol("action", "CHANGE").putAll(change);
  }

  static Change read(Fields in) {
    for (String name : in.given()) {
      if (!OWN_FIELDS.contains(name) && !SHARED_FIELDS.contains(name)) {
        throw new InvalidInputException(
            "a change would ignore '"
                + name
                + "'. Drop it: a run keeps the options that it started with.");
      }
    }
    var fix = new HashMap<String, Integer>();
    ((Map<?, ?>) in.record().get("fix"))
        .forEach(
            (label, value) ->
                fix.put(
                    label.toString(),
                    value instanceof Integer number ? number : value.equals(true) ? 1 : 0));
    return new Change(
        in.text("changeId"),
        entries(in, "remove"),
        in.list("removeRows", Object::toString),
        entries(in, "set"),
        entries(in, "add"),
        in.list("rows", row -> row(new Fields((GenericRecord) row))),
        in.list("free", Object::toString),
        fix,
        in.optional("moveCost", Double.class));
  }

  /** Refuses the parts of a change in a request that would ignore them. */
  static void refuseParts(Fields in) {
    for (String name : in.given()) {
      if (OWN_FIELDS.contains(name)) {
        throw new InvalidInputException(
            "'" + name + "' belongs to a change. Add \"action\": \"CHANGE\".");
      }
    }
  }

  private static Change.NamedRow row(Fields in) {
    return new Change.NamedRow(
        in.text("name"),
        entries(in, "terms"),
        in.optional("lower", Double.class),
        in.optional("upper", Double.class),
        in.list("clause", Object::toString),
        in.optional("weight", Double.class));
  }

  private static List<Change.Entry> entries(Fields in, String name) {
    return in.list(
        name,
        item -> {
          var entry = new Fields((GenericRecord) item);
          return new Change.Entry(
              entry.optionalText("a"),
              entry.optionalText("b"),
              entry.optional("weight", Double.class),
              entry.optional("lower", Double.class),
              entry.optional("upper", Double.class),
              entry.optional("continuous", Boolean.class),
              entry.optionalText("row"));
        });
  }
}
