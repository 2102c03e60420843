package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Values as Python prints them: tuples, quoted strings and NumPy's scalars. */
public final class PythonText {
  /** A tuple, which may hold tuples but none deeper. */
  public static final String TUPLE =
      "\\((?=[^,\\r\\n]*+,)(?:[^()\\r\\n]++|\\([^()\\r\\n]*+\\)){1,99}+\\)";

  private static final Pattern TUPLE_ENDS =
      Pattern.compile("\\h*+(" + TUPLE + ")(?:([\\h,;|]++)(" + TUPLE + "))?(?=[\\h,;|]|$)");
  private static final Pattern NUMPY_SCALAR = Pattern.compile("(?:np|numpy)\\.\\w++\\((.*)\\)");

  private PythonText() {}

  /** Splits at the separators that are outside brackets and quotes, and drops empty parts. */
  public static List<String> split(String text, String separators) {
    var parts = new ArrayList<String>();
    for (int from = 0; from < text.length(); ) {
      int to = endOfPart(text, from, separators);
      String part = text.substring(from, to).strip();
      if (!part.isEmpty()) {
        parts.add(part);
      }
      from = to + 1;
    }
    return parts;
  }

  /** Returns the index of the next separator outside brackets and quotes, or the length. */
  public static int endOfPart(String text, int from, String separators) {
    int depth = 0;
    char quote = 0;
    for (int at = from; at < text.length(); at++) {
      char c = text.charAt(at);
      if (quote != 0) {
        quote = c == quote && text.charAt(at - 1) != '\\' ? 0 : quote;
      } else if (depth == 0 && separators.indexOf(c) >= 0) {
        return at;
      } else if (c == '\'' || c == '"') {
        quote = at > from && Character.isLetterOrDigit(text.charAt(at - 1)) ? 0 : c;
      } else {
        depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 && depth > 0 ? -1 : 0;
      }
    }
    return text.length();
  }

  /** Returns a value without a string's quotes, and without NumPy's {@code np.float64(...)}. */
  public static String plain(String value) {
    Matcher scalar = NUMPY_SCALAR.matcher(value);
    String text = scalar.matches() ? scalar.group(1) : value;
    boolean quoted =
        text.length() > 1
            && "'\"".indexOf(text.charAt(0)) >= 0
            && text.endsWith(text.substring(0, 1));
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  /** If a table's rows start with tuples, returns it with those in quotes, so each is one cell. */
  public static Source withQuotedTuples(Source source) {
    var lines = Lines.ofWords(source);
    boolean found = false;
    for (int row = 0; !found && row <= FileLimits.TITLE_LINES && lines.next(); row++) {
      found = lines.text(0).startsWith("(") && TUPLE_ENDS.matcher(lines.raw()).lookingAt();
    }
    if (!found) {
      return source;
    }
    var text = new ByteArrayOutputStream();
    for (int start = 0; start < source.bytes().length; ) {
      int end = source.endOfLine(start);
      String line = source.text(start, end);
      Matcher ends = TUPLE_ENDS.matcher(line);
      if (ends.lookingAt()) {
        String second = ends.group(2) == null ? "" : ends.group(2) + quoted(ends.group(3));
        line = quoted(ends.group(1)) + second + line.substring(ends.end());
      }
      text.writeBytes((line + "\n").getBytes(UTF_8));
      start = source.nextLine(end);
    }
    return new Source(source.name(), text.toByteArray());
  }

  private static String quoted(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }
}
