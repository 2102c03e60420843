package org.neurosa.cli.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.JsonLine;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.run.Preparation;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
import org.neurosa.formats.ResultJson;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/**
 * Solves requests with a few of the fields that the service takes. In place of {@code data}, one
 * may name a {@code file}; with neither, it is another run on the last problem. The answer is the
 * result record, that of a {@link Draw}, or {@code error} with {@code badInput}.
 */
final class Worker {
  private static final long PROGRESS_MILLIS = 500;

  private final TinyRuns tinyRuns = new TinyRuns();
  private final Consumer<String> progress;
  private @Nullable Problem problem;
  private long nextProgress;

  /** A request with {@code progress} has lines sent there while it runs. */
  Worker(Consumer<String> progress) {
    this.progress = progress;
  }

  /** Never throws: the parent waits for an answer. */
  String answer(String line, BooleanSupplier cancelled) {
    long started = System.nanoTime();
    try {
      var request = new Request(new Json(new Source("request", line.getBytes(UTF_8))));
      if (request.data != null) {
        // If this problem is refused, a later request without data must not solve the previous one.
        problem = null;
        problem =
            ProblemReader.read(request.name, request.data.get(), request.readOptions()).problem();
      }
      if (problem == null) {
        throw new InvalidInputException(
            "the request has no data, and there is no earlier problem.");
      }
      if (request.draw != null) {
        return request.draw.answer(
            problem, request.options, Duration.ofNanos(System.nanoTime() - started));
      }
      long readMillis = (System.nanoTime() - started) / 1_000_000;
      return ResultJson.write(
          TinyRuns.covers(problem, request.options)
              ? tinyRuns.solve(problem, request.options)
              : Preparation.read(solve(problem, request, cancelled), readMillis));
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

  private Result solve(Problem given, Request request, BooleanSupplier cancelled) {
    var solver = new Solver(request.options);
    nextProgress = 0;
    solver.onProgress(
        snapshot -> {
          if (cancelled.getAsBoolean()) {
            solver.cancel();
          } else if (request.progress && snapshot.elapsedMillis() >= nextProgress) {
            nextProgress = snapshot.elapsedMillis() + PROGRESS_MILLIS;
            progress.accept(
                JsonLine.of(
                    "progress",
                    snapshot.elapsedMillis(),
                    "objective",
                    snapshot.objective(),
                    "feasible",
                    snapshot.feasible(),
                    "bound",
                    snapshot.bound(),
                    "gap",
                    snapshot.gap()));
          }
        });
    return solver.solve(given);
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
    private boolean maximize;
    private @Nullable Integer groups;
    private String name = "model";
    private @Nullable Supplier<byte[]> data;
    private boolean progress;
    private String bits = "";
    private final List<String> labels = new ArrayList<>();
    private final List<Double> values = new ArrayList<>();
    private @Nullable Draw draw;

    Request(Json json) {
      json.document(field -> read(field, json));
    }

    ReadOptions readOptions() {
      return new ReadOptions(kind, format, maximize, null, null, groups);
    }

    private void read(String field, Json json) {
      switch (field) {
        case "problem" -> kind = ProblemKind.named(json.text());
        case "format" -> format = json.text();
        case "data" -> {
          byte[] text = json.text().getBytes(UTF_8);
          data = () -> text;
        }
        case "file" -> {
          name = json.text();
          Path file = Path.of(name);
          data = () -> ProblemText.load(file);
        }
        case "maximize" -> maximize = json.isTrue();
        case "groups" -> groups = (int) Math.min(json.natural(), Integer.MAX_VALUE);
        case "progress" -> progress = json.isTrue();
        case "exact" -> options = options.withExact(json.isTrue());
        case "gap" -> options = options.withGap(json.number());
        case "moveCost" -> options = options.withMoveCost(json.number());
        case "seed" -> options = options.withSeed(json.natural());
        case "pes" -> options = options.withPes((int) Math.min(json.natural(), Integer.MAX_VALUE));
        case "sweeps" -> options = options.withSweeps(json.natural());
        case "timeLimitMillis" ->
            options =
                options.withTimeLimit(
                    json.isText() ? Options.NO_TIME_LIMIT : Duration.ofMillis(json.natural()));
        case "initial" -> {
          json.object(inner -> read(inner, json));
          options = options.withInitial(new Assignment(bits, labels, values));
        }
        case "assignment" -> bits = json.text();
        case "labels" -> json.array(() -> labels.add(json.text()));
        case "values" -> json.array(() -> values.add(json.number()));
        case "draw" -> draw = new Draw(json);
        default -> throw unknown(field, json);
      }
    }
  }
}
