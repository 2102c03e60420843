package org.neurosa.cli.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Solver;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.JsonLine;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ResultJson;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/**
 * Solves requests with a few of the fields that the service takes. One without {@code data} is
 * another run on the last problem. The answer is the result record, that of a {@link Draw}, or
 * {@code error} with {@code badInput}.
 */
final class Worker {
  private final TinyRuns tinyRuns = new TinyRuns();
  private @Nullable Problem problem;

  /** Never throws: the parent waits for an answer. */
  String answer(String line) {
    long started = System.nanoTime();
    try {
      var request = new Request(new Json(new Source("request", line.getBytes(UTF_8))));
      if (request.data != null) {
        // If this one is refused, no later run may fall back on the last.
        problem = null;
        var how = new ReadOptions(request.kind, request.format, false, null, null);
        problem = ProblemReader.read("model", request.data.getBytes(UTF_8), how).problem();
      }
      if (problem == null) {
        throw new InvalidInputException(
            "the request has no data, and there is no earlier problem.");
      }
      if (request.draw != null) {
        return request.draw.answer(
            problem, request.options, Duration.ofNanos(System.nanoTime() - started));
      }
      return ResultJson.write(
          TinyRuns.covers(problem, request.options)
              ? tinyRuns.solve(problem, request.options)
              : new Solver(request.options).solve(problem));
    } catch (RuntimeException | Error e) {
      if (e instanceof InvalidInputException refusal) {
        return JsonLine.of(
            "error", Quote.plain(RejectedException.messageOf(refusal)), "badInput", true);
      }
      var message = new StringWriter();
      boolean badInput = Failures.report(e, new PrintWriter(message)) == Failures.BAD_INPUT;
      String text = message.toString().strip().replaceFirst("^error: ", "");
      return JsonLine.of("error", text, "badInput", badInput);
    }
  }

  static InvalidInputException unknown(String field, Json json) {
    return json.error(
        "unknown field "
            + Quote.of(field)
            + ". Use the Python package and the command of one release.");
  }

  /** It is read without Avro, whose classes would slow the start of the worker. */
  private static final class Request {
    private Options options = Options.defaults();
    private @Nullable ProblemKind kind;
    private @Nullable String format;
    private @Nullable String data;
    private @Nullable Draw draw;

    Request(Json json) {
      json.document(field -> read(field, json));
    }

    private void read(String field, Json json) {
      switch (field) {
        case "problem" -> kind = ProblemKind.named(json.text());
        case "format" -> format = json.text();
        case "data" -> data = json.text();
        case "seed" -> options = options.withSeed(json.natural());
        case "pes" -> options = options.withPes((int) Math.min(json.natural(), Integer.MAX_VALUE));
        case "sweeps" -> options = options.withSweeps(json.natural());
        case "timeLimitMillis" ->
            options = options.withTimeLimit(Duration.ofMillis(json.natural()));
        case "initial" -> json.object(inner -> read(inner, json));
        case "assignment" ->
            options = options.withInitial(new Assignment(json.text(), List.of(), List.of()));
        case "draw" -> draw = new Draw(json);
        default -> throw unknown(field, json);
      }
    }
  }
}
