package org.neurosa.formats.reader;

import java.util.List;
import java.util.Locale;
import org.neurosa.InvalidInputException;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** Lists the formats, and picks one for a file. */
public final class Formats {
  /** Formats with a signature come first, and the last one takes whatever is left. */
  private static final List<Format> ALL =
      List.of(
          new ProblemJsonFormat(),
          new BqpJsonFormat(),
          new NodeLinkFormat(),
          new DimodJsonFormat(),
          new MpsFormat(),
          new OpbFormat(),
          new LpFormat(),
          CnfFormat.PLAIN,
          CnfFormat.WEIGHTED,
          new GraphMlFormat(),
          new GmlFormat(),
          new PajekFormat(),
          new KonectFormat(),
          new MatrixMarketFormat(),
          new CooFormat(),
          new QbsolvFormat(),
          new DimacsFormat(),
          new QplibFormat(),
          new QaplibFormat(),
          new AdjacencyListFormat(),
          new PythonFormat(),
          new MetisFormat(),
          new GsetFormat(),
          new NetworkxFormat(),
          new MatrixFormat(),
          EdgeListFormat.CSV,
          EdgeListFormat.PLAIN);

  private Formats() {}

  public static List<String> names() {
    return ALL.stream().map(format -> format.names().get(0)).sorted().toList();
  }

  /** Reads a file whose problem may have so many variables and terms at most. */
  public static ReadFile read(Source source, ReadOptions options, long variables, long terms) {
    List<Format> candidates = options.format() == null ? ALL : named(options.format());
    source.requireContent();
    if (options.format() == null) {
      ForeignFormats.refuse(source);
    }
    var input = new Input(source, options, variables, terms);
    int chosen = 0;
    while (chosen < candidates.size() - 1 && !candidates.get(chosen).recognises(input)) {
      chosen++;
    }
    Format format = candidates.get(chosen);
    return format.read(input).finish(format.names().get(0));
  }

  /** Some names, such as json and csv, stand for several formats. */
  private static List<Format> named(String name) {
    String wanted = name.toLowerCase(Locale.ROOT);
    List<Format> named = ALL.stream().filter(format -> format.names().contains(wanted)).toList();
    if (named.isEmpty()) {
      throw new InvalidInputException(
          "unknown format "
              + Quote.of(name)
              + ". Choose one of: "
              + String.join(", ", names())
              + ".");
    }
    return named;
  }
}
