package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** How a command ended. */
public record Outcome(int status, String out, String err) {
  /** Runs a command in this process. */
  public static Outcome neurosa(Object... words) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] args = words(words).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Splits strings at spaces, and opens lists. A path stays one word. */
  public static List<String> words(Object... words) {
    return Arrays.stream(words)
        .flatMap(
            word ->
                word instanceof String text
                    ? Arrays.stream(text.split(" ", -1))
                    : word instanceof List<?> list ? list.stream() : Stream.of(word))
        .map(String::valueOf)
        .toList();
  }

  public Outcome succeeded() {
    assertThat(status).as("status; it printed:%n%s%s", out, err).isZero();
    return this;
  }

  /** Checks that the command failed with a message, and with no result or stack trace. */
  public void failed(int expected, String... message) {
    assertThat(err).contains(message).contains("error: ").doesNotContain("\tat ", "Exception");
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(out).isEmpty();
  }

  /** Returns standard output, which has to be one line of JSON. */
  public JsonNode json() {
    assertThat(out).as(err).hasLineCount(1);
    return parse(out);
  }

  public static JsonNode parse(String line) {
    try {
      return new ObjectMapper().readTree(line);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + line, e);
    }
  }
}
