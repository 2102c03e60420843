package org.neurosa.formats.reader;

import java.util.Locale;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** The words with which files name the values of their variables. */
final class Vartypes {
  private Vartypes() {}

  static ProblemKind kind(String domain, Source source, int line) {
    return switch (domain.strip().toLowerCase(Locale.ROOT)) {
      case "spin" -> ProblemKind.ISING;
      case "binary", "boolean" -> ProblemKind.QUBO;
      default ->
          throw source.error(
              line, "the type of the variables is " + Quote.of(domain) + ". Use SPIN or BINARY.");
    };
  }
}
