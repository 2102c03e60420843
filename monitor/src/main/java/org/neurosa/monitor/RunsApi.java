package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.neurosa.monitor.Addresses.id;

import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.StandingClient;
import org.neurosa.connectors.Verdicts;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.formats.ExportFile;
import org.neurosa.formats.ResultJson;
import org.neurosa.formats.SolutionFile;
import org.neurosa.monitor.Views.Detail;
import org.neurosa.monitor.Views.State;
import org.neurosa.monitor.Views.WithResult;

/** The calls that start, show and end runs. */
final class RunsApi {
  /** How many calls may hold a whole problem in memory at once. */
  private static final int HEAVY_CALLS = 4;

  private static final long HEAVY_PATIENCE_SECONDS = 30;
  private static final Duration VERDICT_PATIENCE = Duration.ofSeconds(5);
  private static final int PAGE = 100;
  private static final int LARGEST_PAGE = 1000;

  private final PipelineClient client;
  private final RunStore store;
  private final Archive archive;
  private final Semaphore heavyCalls = new Semaphore(HEAVY_CALLS, true);

  RunsApi(PipelineClient client, RunStore store, Archive archive) {
    this.client = client;
    this.store = store;
    this.archive = archive;
  }

  static void reply(Context call, Object view) {
    call.contentType("application/json").result(Views.json(view).getBytes(UTF_8));
  }

  /** Makes a call wait its turn, because it takes memory in proportion to a problem. */
  Handler heavy(Handler handler) {
    return call -> {
      Uploads.checkDeclaredSize(call);
      if (!heavyCalls.tryAcquire(HEAVY_PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw new Refusal(
            HttpStatus.SERVICE_UNAVAILABLE, "the monitor is busy with other uploads. Try again.");
      }
      try {
        handler.handle(call);
      } catch (OutOfMemoryError e) {
        throw new Refusal(
            HttpStatus.SERVICE_UNAVAILABLE,
            "the monitor's heap is too small for this problem. Raise it with JAVA_OPTS=-Xmx….");
      } finally {
        heavyCalls.release();
      }
    };
  }

  void list(Context call) {
    Set<State> states = states(call);
    String search = query(call, "search", "");
    reply(
        call,
        store.runs(
            run -> states.contains(run.state()) && RunStore.matches(search, run.id(), run.file()),
            offset(call),
            limit(call)));
  }

  void rejections(Context call) {
    reply(
        call,
        store.rejections(
            query(call, "search", ""),
            !query(call, "changes", "true").equals("false"),
            offset(call),
            limit(call)));
  }

  void show(Context call) {
    reply(call, withResult(id(call)));
  }

  void start(Context call) throws IOException {
    if (call.isMultipartFormData()) {
      Uploads.Form form = Uploads.form(call);
      String hash = submit(call, form.request(), Map.of(RequestFacts.FILE_HEADER, form.file()));
      archive.remember(hash, form.reading());
      return;
    }
    Command command = Command.decode(Uploads.body(call), Requests.freshId("run"));
    if (command instanceof Request request) {
      submit(call, request, Map.of());
    } else if (command instanceof Command.Cancel) {
      cancel(call, command.id());
    } else {
      throw new InvalidInputException(
          "this address takes the actions SOLVE and CANCEL. Send a change to /api/runs/ID/changes.");
    }
  }

  void change(Context call) throws IOException {
    String id = id(call);
    archive.requireStanding(id);
    ChangeRequest change = ChangeRequest.decode(Uploads.body(call), id);
    String wait = query(call, "wait", "false");
    if (!wait.matches("true|false")) {
      throw badQuery("wait", "true or false", wait);
    }
    reply(
        call.status(HttpStatus.ACCEPTED),
        wait.equals("true")
            ? sendAndWait(change)
            : new Views.Sent(id, client.submit(change), null));
  }

  private Views.Sent sendAndWait(ChangeRequest change) {
    var faults = new HashMap<Long, String>();
    try (var verdicts =
        new Verdicts(
            client,
            change.id(),
            rejection -> faults.put(rejection.value().offset(), rejection.value().message()))) {
      long offset = client.submit(change);
      verdicts.await(offset, VERDICT_PATIENCE);
      if (faults.containsKey(offset)) {
        throw new Refusal(HttpStatus.BAD_REQUEST, faults.get(offset));
      }
      if (verdicts.wasRejectedBefore(offset)) {
        throw new Refusal(
            HttpStatus.BAD_REQUEST,
            "this change was rejected when it was first sent. Correct it, or give it a new changeId.");
      }
      Optional<RunRevision> answer =
          verdicts.latest().map(Received::value).filter(latest -> latest.changeOffset() >= offset);
      answer.ifPresent(store::told);
      return new Views.Sent(change.id(), offset, answer.map(RunRevision::revision).orElse(null));
    }
  }

  void problem(Context call) {
    String id = id(call);
    archive.requireStanding(id);
    ExportFile file = ExportFile.of(new StandingClient(client).export(id));
    call.header(
            "Content-Disposition",
            "attachment; filename=\"" + id.replaceAll("[^\\w.-]", "_") + "." + file.ending() + "\"")
        .header("Revision", Long.toString(file.revision()))
        .contentType(file.ending().equals("lp") ? "text/plain; charset=utf-8" : "application/json")
        .result(file.text().getBytes(UTF_8));
  }

  void forget(Context call) {
    String id = id(call);
    if (archive.detail(id).summary().state().isOpen()) {
      throw new Refusal(
          HttpStatus.CONFLICT, "the run '" + id + "' has not ended. Cancel it first.");
    }
    reply(call, Map.of("id", id, "rows", new StandingClient(client).forget(id)));
  }

  void resume(Context call) throws IOException {
    if (archive.request(id(call)).standing()) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "the problem of a standing run has changed since its request, so it cannot be continued. Start a new run.");
    }
    Result result = archive.solution(id(call));
    var headers = new HashMap<>(Map.of(RequestFacts.PARENT_HEADER, id(call)));
    String file = archive.facts(id(call)).file();
    if (file != null) {
      headers.put(RequestFacts.FILE_HEADER, file);
    }
    submit(
        call, Requests.continuing(archive.request(id(call)), result, Uploads.body(call)), headers);
  }

  void cancel(Context call, String id) {
    if (archive.detail(id).summary().state().isOpen()) {
      client.cancel(id);
    }
    accepted(call, id);
  }

  void solution(Context call) {
    String id = id(call);
    String format = query(call, "format", "json");
    String text =
        switch (format) {
          case "json" -> archive.solutionJson(id) + "\n";
          case "csv" -> SolutionFile.csv(archive.solution(id));
          default -> throw badQuery("format", "json or csv", format);
        };
    String name = id.replaceAll("[^\\w.-]", "_") + "." + format;
    call.header("Content-Disposition", "attachment; filename=\"" + name + "\"")
        .contentType(format.equals("csv") ? "text/csv; charset=utf-8" : "application/json")
        .result(text.getBytes(UTF_8));
  }

  void graph(Context call) {
    reply(call, archive.graph(id(call)));
  }

  void reading(Context call) {
    reply(call, archive.howRead(id(call)));
  }

  /** Returns the request's hash. */
  private String submit(Context call, Request request, Map<String, String> headers) {
    String id = request.id();
    var facts = RequestFacts.of(request, headers);
    if (store.view(id, Run::state).orElse(State.REJECTED) == State.REJECTED) {
      // The feed brings the same record, but the caller may ask for the run before it does.
      store.sent(id, client.submit(request, headers), System.currentTimeMillis(), facts);
    }
    // Without this check the caller would take another problem's result for its own.
    if (store.view(id, run -> run.belongsToOtherThan(facts.hash())).orElse(false)) {
      throw new Refusal(
          HttpStatus.CONFLICT, "the id '" + id + "' belongs to another request. Choose a new one.");
    }
    accepted(call, id);
    return facts.hash();
  }

  private void accepted(Context call, String id) {
    call.header("Location", "/api/" + Addresses.ofRun(id));
    reply(call.status(HttpStatus.ACCEPTED), withResult(id));
  }

  private WithResult withResult(String id) {
    Detail run = archive.detail(id);
    boolean ended = run.summary().stopReason() != null;
    return new WithResult(run, ended ? ResultJson.write(archive.result(id)) : null);
  }

  private static Set<State> states(Context call) {
    String names = query(call, "state", "");
    try {
      return names.isEmpty()
          ? EnumSet.allOf(State.class)
          : Set.copyOf(
              Arrays.stream(names.toUpperCase(Locale.ROOT).split(",", -1))
                  .map(State::valueOf)
                  .toList());
    } catch (IllegalArgumentException e) {
      throw badQuery("state", "some of " + Arrays.toString(State.values()), names);
    }
  }

  private static int offset(Context call) {
    return whole(call, "offset", 0, 0, Integer.MAX_VALUE);
  }

  private static int limit(Context call) {
    return whole(call, "limit", PAGE, 1, LARGEST_PAGE);
  }

  private static int whole(Context call, String name, int fallback, int least, int most) {
    String text = query(call, name, Integer.toString(fallback));
    long value = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      throw badQuery(name, "a whole number from " + least + " to " + most, text);
    }
    return (int) value;
  }

  private static String query(Context call, String name, String fallback) {
    return Objects.requireNonNullElse(call.queryParam(name), fallback);
  }

  private static InvalidInputException badQuery(String name, String rule, String value) {
    return new InvalidInputException(
        "the parameter " + name + " must be " + rule + ", but it is '" + value + "'.");
  }
}
