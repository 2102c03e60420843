package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.function.Executable;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Solution;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.spelling.Names;

/** Short ways to read a problem, to spell it out and to solve it by enumeration. */
final class Problems {
  static final Path ROOT = Path.of(System.getProperty("neurosa.root"));

  private Problems() {}

  /** Parses options such as {@code "qubo max format=gset base=0 weight=km"}. */
  static ReadOptions options(String words) {
    ProblemKind kind = null;
    String format = null;
    boolean maximize = false;
    Integer base = null;
    String weight = null;
    Integer groups = null;
    for (String word : words == null || words.isEmpty() ? new String[0] : words.split(" ", -1)) {
      String value = word.substring(word.indexOf('=') + 1);
      switch (word.replaceFirst("=.*", "")) {
        case "format" -> format = value;
        case "base" -> base = Integer.valueOf(value);
        case "weight" -> weight = value;
        case "groups" -> groups = Integer.valueOf(value);
        case "max" -> maximize = true;
        default -> kind = ProblemKind.named(word);
      }
    }
    return new ReadOptions(kind, format, maximize, base, weight, groups);
  }

  static Reading read(String text, String options) {
    return ProblemReader.read("f", text.getBytes(UTF_8), options(options));
  }

  static Reading read(Path file, String options) {
    String name = file.getFileName().toString();
    return ProblemReader.read(name, ProblemText.load(file), options(options));
  }

  /** In a table of cases, a slash stands for a line break and an arrow for a tab. */
  static String lines(String text) {
    return text.replace('/', '\n').replace('→', '\t');
  }

  static String refusal(Executable reading) {
    return assertThrows(InvalidInputException.class, reading).getMessage();
  }

  /** Spells out the variables, with linear terms that are not the default, and then the pairs. */
  static String spell(Problem problem) {
    var text = new StringJoiner(" ");
    for (int v = 0; v < problem.variables(); v++) {
      boolean usual = problem.linear(v) == (problem.kind().isSet() ? 1 : 0);
      text.add(problem.label(v) + (usual ? "" : "=" + plain(problem.linear(v))));
    }
    for (int t = 0; t < problem.terms(); t++) {
      String pair = problem.label(problem.first(t)) + "~" + problem.label(problem.second(t));
      text.add(pair + (problem.weight(t) == 1 ? "" : "=" + plain(problem.weight(t))));
    }
    return text + (problem.offset() == 0 ? "" : " offset=" + plain(problem.offset()));
  }

  static Solution optimum(Problem problem) {
    Solution best = null;
    var bits = new StringBuilder("0".repeat(problem.variables()));
    for (int state = 0; state < 1 << problem.variables(); state++) {
      for (int v = 0; v < problem.variables(); v++) {
        bits.setCharAt(v, (state >> v & 1) == 0 ? '0' : '1');
      }
      double value = problem.objective(bits);
      if ((best == null || problem.sense().prefers(value, best.objective()))
          && problem.violation(bits).isEmpty()) {
        best = new Solution(value, bits.toString(), List.of());
      }
    }
    return best;
  }

  /**
   * Returns the best feasible objective, or NaN. No variable goes further than 5 from its lowest.
   */
  static double bestFeasible(Problem problem) {
    return bestFeasible(problem, new double[problem.variables()], 0);
  }

  private static double bestFeasible(Problem problem, double[] values, int v) {
    if (v == values.length) {
      return problem.violations(values).isEmpty() ? problem.objective(values) : Double.NaN;
    }
    Domain domain = problem.domain(v);
    double best = Double.NaN;
    for (int step = 0; step <= 5; step++) {
      values[v] = domain.lower() + step;
      double found = domain.contains(values[v]) ? bestFeasible(problem, values, v + 1) : Double.NaN;
      best = Double.isNaN(best) || problem.sense().prefers(found, best) ? found : best;
    }
    return best;
  }

  /** Spells out a model: its sense and objective, each row, and the domains that are not binary. */
  static String spellModel(Problem problem) {
    Polynomial.Builder objective = Polynomial.builder();
    for (int v = 0; v < problem.variables(); v++) {
      objective.add(problem.linear(v), v);
    }
    for (int t = 0; t < problem.terms(); t++) {
      objective.add(problem.weight(t), problem.first(t), problem.second(t));
    }
    for (int t = 0; t < problem.products().terms(); t++) {
      objective.add(problem.products().coefficient(t), problem.products().factors(t));
    }
    var text = new StringJoiner("; ");
    text.add(
        (Names.of(problem.sense()) + " " + spell(problem, objective.add(problem.offset()).build()))
            .strip());
    for (Row row : problem.rows()) {
      text.add(
          row.name() + ": " + spell(problem, row.sum()) + " " + range(row.lower(), row.upper()));
    }
    problem
        .sets()
        .forEach(
            set ->
                text.add(
                    set.name()
                        + ": S"
                        + set.type()
                        + " "
                        + set.variables().stream().map(problem::label).toList()));
    for (int v = 0; v < problem.variables(); v++) {
      Domain domain = problem.domain(v);
      if (!domain.equals(Domain.BINARY)) {
        text.add(
            problem.label(v)
                + " "
                + Names.of(domain.type())
                + " "
                + range(domain.lower(), domain.upper()));
      }
    }
    return text.toString();
  }

  private static String spell(Problem problem, Polynomial sum) {
    var text = new StringJoiner(" + ");
    for (int t = 0; t < sum.terms(); t++) {
      var term = new StringBuilder(plain(sum.coefficient(t)));
      for (int factor : sum.factors(t)) {
        term.append(factor < 0 ? " ~" : " ").append(problem.label(Polynomial.variable(factor)));
      }
      if (sum.coefficient(t) != 0) {
        text.add(term);
      }
    }
    return text.toString();
  }

  private static String range(double lower, double upper) {
    return (Double.isFinite(lower) ? plain(lower) : "")
        + ".."
        + (Double.isFinite(upper) ? plain(upper) : "");
  }

  static byte[] gzip(byte[] content) {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
