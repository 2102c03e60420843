package org.neurosa.formats.reader;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.neurosa.formats.text.Table.Row;

/** The names that people give to the columns of an edge list. */
final class ColumnNames {
  /** The columns of an edge's ends. */
  record Ends(int from, int to) {}

  private static final List<List<String>> ENDS =
      List.of(
          List.of("source", "target"),
          List.of("source", "destination"),
          List.of("src", "dst"),
          List.of("src", "dest"),
          List.of("src", "tgt"),
          List.of("from", "to"),
          List.of("origin", "destination"),
          List.of("node1", "node2"),
          List.of("vertex1", "vertex2"),
          List.of("row", "col"),
          List.of("row", "column"));
  private static final Set<String> WEIGHTS =
      Set.of("weight", "weights", "cost", "value", "bias", "coeff", "coefficient");
  private static final Set<String> SERIALS =
      Set.of("", "id", "index", "edge", "edgeid", "no", "nr", "unnamed0");

  private ColumnNames() {}

  /** Finds the ends by name. A name may go on, as in {@code from_id} and {@code to_id}. */
  static Optional<Ends> ends(Row header) {
    List<String> names = names(header);
    for (List<String> pair : ENDS) {
      for (int from = 0; from < names.size(); from++) {
        String name = names.get(from);
        if (name.startsWith(pair.get(0))) {
          String rest = name.substring(pair.get(0).length());
          int to = names.indexOf(pair.get(1) + rest);
          if (to >= 0 && (rest.isEmpty() || !names.contains(pair.get(0)))) {
            return Optional.of(new Ends(from, to));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Finds the ends i and j, or u and v. They may be labels too, so they prove no header. */
  static Optional<Ends> letters(Row header) {
    List<String> names = names(header);
    return Stream.of(
            new Ends(names.indexOf("i"), names.indexOf("j")),
            new Ends(names.indexOf("u"), names.indexOf("v")))
        .filter(ends -> ends.from() >= 0 && ends.to() >= 0)
        .findFirst();
  }

  private static List<String> names(Row header) {
    return header.cells().stream().limit(200).map(ColumnNames::plain).toList();
  }

  static boolean isWeight(String name) {
    return WEIGHTS.contains(plain(name));
  }

  /** Returns whether a column only numbers the rows. */
  static boolean isSerial(String name) {
    return SERIALS.contains(plain(name));
  }

  /** Returns a name's letters and digits, in lower case. */
  static String plain(String name) {
    var plain = new StringBuilder();
    name.codePoints().filter(Character::isLetterOrDigit).forEach(plain::appendCodePoint);
    return plain.toString().toLowerCase(Locale.ROOT);
  }
}
