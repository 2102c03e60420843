package org.neurosa.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.TooLargeException;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;

/**
 * Reads the input of {@code neurosa change}: JSON lines as they come, or an edge list as one
 * change.
 */
final class ChangeInput {
  private static final int LINE_BYTES = 64 << 20;
  private static final int PEEKED_BYTES = 4096;
  private static final String LEAD = " \t\r\n\u00ef\u00bb\u00bf";

  private static final Pattern COMMENT = Pattern.compile("\\s*(//|#).*");

  /** Hears of each change, by the line that it starts on. */
  interface Listener {
    void accept(long line, ChangeRequest change);

    void refuse(long line, String fault);

    void warn(String warning);
  }

  private final String id;
  private final String name;
  private final Listener listener;

  /** How to read an edge list, which depends on the run's kind of problem. */
  private final Supplier<ReadOptions> reading;

  private boolean afterReturn;

  ChangeInput(String id, String name, Supplier<ReadOptions> reading, Listener listener) {
    this.id = id;
    this.name = name;
    this.reading = reading;
    this.listener = listener;
  }

  void read(InputStream source) throws IOException {
    var in = new BufferedInputStream(source);
    if (startsAsJson(in)) {
      readLines(in);
      return;
    }
    // It may be gzipped, or in another encoding.
    byte[] content = ProblemText.load(name, in);
    String text = content.length == 0 ? "" : ProblemText.decode(name, content);
    String start =
        text.lines()
            .filter(line -> !line.isBlank() && !COMMENT.matcher(line).matches())
            .limit(2)
            .map(String::strip)
            .collect(Collectors.joining());
    if (start.isEmpty() || start.startsWith("{")) {
      readLines(new ByteArrayInputStream(text.getBytes(UTF_8)));
    } else if (start.matches("\\[\\s*\\{.*")) {
      throw new InvalidInputException(
          name + ": the changes are in a JSON array. Put each on a line, as jq -c '.[]' does.");
    } else {
      Problem edges = ProblemReader.read(name, content, reading.get()).problem();
      edges.warnings().forEach(listener::warn);
      listener.accept(1, new ChangeRequest(id, settingAll(edges)));
    }
  }

  private static boolean startsAsJson(BufferedInputStream in) throws IOException {
    in.mark(PEEKED_BYTES + 2);
    int next = in.read();
    for (int left = PEEKED_BYTES; left > 0 && LEAD.indexOf(next) >= 0; left--) {
      next = in.read();
    }
    // In UTF-16 a zero follows.
    boolean json = next == '{' && in.read() != 0;
    in.reset();
    return json;
  }

  /**
   * A change whose first line is a lone brace goes on up to the next such line, as jq prints it.
   */
  private void readLines(InputStream in) throws IOException {
    var change = new ByteArrayOutputStream();
    long first = 0;
    long number = 0;
    for (byte[] line = line(in); line.length > 0; line = line(in)) {
      number++;
      String text = new String(line, UTF_8).replace("\uFEFF", "").stripTrailing();
      if ((change.size() > 0 || !text.isEmpty()) && !COMMENT.matcher(text).matches()) {
        first = change.size() == 0 ? number : first;
        checkSize(change.size() + (long) line.length);
        change.writeBytes(line);
        if (first == number ? !text.equals("{") : text.equals("}")) {
          decode(first, change);
        }
      }
    }
    if (change.size() > 0) {
      decode(first, change);
    }
  }

  private void decode(long line, ByteArrayOutputStream bytes) {
    ChangeRequest change;
    try {
      change = ChangeRequest.decode(bytes.toByteArray(), id);
    } catch (RejectedException e) {
      listener.refuse(line, String.valueOf(e.getMessage()));
      return;
    } finally {
      bytes.reset();
    }
    listener.accept(line, change);
  }

  /** Returns a line with its end, or nothing at the end of the input. */
  private byte[] line(InputStream in) throws IOException {
    var line = new ByteArrayOutputStream();
    for (int next = in.read(); next >= 0; next = in.read()) {
      // To look for the second half of a CR LF at once would hold up a line that ends with a CR.
      boolean secondHalf = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (!secondHalf) {
        line.write(next);
        checkSize(line.size());
        if (next == '\n' || afterReturn) {
          break;
        }
      }
    }
    return line.toByteArray();
  }

  private void checkSize(long bytes) {
    if (bytes > LINE_BYTES) {
      throw new TooLargeException(
          name + ": a change is past the limit of 64 MB. Split it into several lines.");
    }
  }

  private static Change settingAll(Problem problem) {
    ChangeBuilder change = Change.builder();
    for (int t = 0; t < problem.terms(); t++) {
      change.set(
          problem.label(problem.first(t)), problem.label(problem.second(t)), problem.weight(t));
    }
    // A line that names one variable twice is its linear term.
    for (int v = 0; !problem.kind().isGraph() && v < problem.variables(); v++) {
      if (problem.linear(v) != 0) {
        change.set(problem.label(v), problem.linear(v));
      }
    }
    return change.build();
  }
}
