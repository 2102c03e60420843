package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.function.Executable;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Solution;
import org.neurosa.engine.input.ReadOptions;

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
    for (String word : words == null || words.isEmpty() ? new String[0] : words.split(" ", -1)) {
      String value = word.substring(word.indexOf('=') + 1);
      switch (word.replaceFirst("=.*", "")) {
        case "format" -> format = value;
        case "base" -> base = Integer.valueOf(value);
        case "weight" -> weight = value;
        case "max" -> maximize = true;
        default -> kind = ProblemKind.named(word);
      }
    }
    return new ReadOptions(kind, format, maximize, base, weight);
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
        best = new Solution(value, bits.toString());
      }
    }
    return best;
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
