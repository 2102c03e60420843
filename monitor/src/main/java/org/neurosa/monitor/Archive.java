package org.neurosa.monitor;

import io.javalin.http.HttpStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Violation;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ResultJson;
import org.neurosa.monitor.Views.Best;
import org.neurosa.monitor.Views.Detail;
import org.neurosa.monitor.Views.Graph;
import org.neurosa.monitor.Views.HowRead;
import org.neurosa.monitor.Views.Interim;
import org.neurosa.monitor.Views.Labelled;

/** Looks up a run by its id, and fetches from Kafka what is too large to keep in memory. */
final class Archive {
  private static final int DRAWN_EDGES = 2000;

  /** Opening a page must not cost much heap, which the monitor may share with the job. */
  private static final int REREAD_CHARACTERS = 8 << 20;

  private static final int READINGS = 1000;

  private final PipelineClient client;
  private final RunStore store;

  /** By the request's hash. Whoever uses it holds its lock. */
  private final RecentCache<HowRead> readings =
      new RecentCache<>(READINGS, reading -> 0, reading -> {});

  Archive(PipelineClient client, RunStore store) {
    this.client = client;
    this.store = store;
  }

  Detail detail(String id) {
    return store.detail(id, System.currentTimeMillis()).orElseThrow(() -> unknown(id));
  }

  RequestFacts facts(String id) {
    return view(id, Run::facts);
  }

  void requireStanding(String id) {
    if (!view(id, Run::stands)) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "the run '"
              + id
              + "' is not a standing one, or has ended. Start one with \"standing\": true.");
    }
  }

  /** Says how a run's problem was read. No topic holds that, so the request may be read again. */
  HowRead howRead(String id) {
    RequestFacts facts = facts(id);
    Optional<HowRead> known;
    synchronized (readings) {
      known = readings.get(facts.hash());
    }
    if (known.isPresent()) {
      return known.get();
    }
    if (facts.standing() && facts.characters() == 0) {
      return new HowRead("the run started with no variables", List.of());
    }
    if (facts.characters() > REREAD_CHARACTERS) {
      throw new Refusal(
          HttpStatus.UNPROCESSABLE_CONTENT,
          "a problem of more than %s MiB is not read again. The result has its warnings."
              .formatted(REREAD_CHARACTERS >> 20));
    }
    ProblemData data = request(id).data();
    String name = Objects.requireNonNullElse(facts.file(), "the problem");
    return remember(
        facts.hash(), HowRead.of(ProblemReader.read(name, data.bytes(), data.reading())));
  }

  HowRead remember(String hash, HowRead reading) {
    synchronized (readings) {
      readings.put(hash, reading);
    }
    return reading;
  }

  /** Returns the result of a run that has one. */
  Result result(String id) {
    return store.recentResult(id).orElseGet(() -> fetchResult(id));
  }

  /**
   * Returns the result of a run that has ended with a solution, or the present answer of a standing
   * one.
   */
  Result solution(String id) {
    best(id);
    if (view(id, Run::stands)) {
      return client.current(id).orElseThrow(() -> gone("answer", id));
    }
    if (view(id, Run::state).isOpen()) {
      throw new Refusal(
          HttpStatus.CONFLICT, "the run '" + id + "' has not ended. Cancel it, or wait for it.");
    }
    return result(id);
  }

  /** Returns the best solution so far as JSON: the result, or the same fields of a snapshot. */
  String solutionJson(String id) {
    Optional<Interim> interim = view(id, Run::interim);
    if (interim.isEmpty() || view(id, Run::stands)) {
      return ResultJson.write(solution(id));
    }
    Problem problem = problem(id);
    double[] values = interim.get().values().stream().mapToDouble(value -> value).toArray();
    List<Violation> violations =
        interim.get().best().feasible() ? List.of() : problem.violations(values);
    return Views.json(new Labelled(interim.get(), problem.labels(), violations));
  }

  Request request(String id) {
    return view(id, Run::requestOffset)
        .flatMap(client::request)
        .filter(request -> request.id().equals(id))
        .orElseThrow(() -> gone("request", id));
  }

  Graph graph(String id) {
    if (facts(id).standing()) {
      throw new Refusal(
          HttpStatus.UNPROCESSABLE_CONTENT,
          "the graph of a standing run changes, and is not drawn.");
    }
    Problem problem = best(id).variables() <= Run.DRAWN_VARIABLES ? problem(id) : null;
    if (problem == null || problem.terms() > DRAWN_EDGES) {
      throw new Refusal(
          HttpStatus.UNPROCESSABLE_CONTENT,
          "only a problem of at most %s variables and %s edges is drawn."
              .formatted(Run.DRAWN_VARIABLES, DRAWN_EDGES));
    }
    return new Graph(
        IntStream.range(0, problem.variables()).mapToObj(problem::label).toList(),
        IntStream.range(0, problem.terms())
            .mapToObj(term -> List.of(problem.first(term), problem.second(term)))
            .toList());
  }

  private Best best(String id) {
    Best best = view(id, Run::summary).best();
    if (best == null) {
      throw new Refusal(HttpStatus.CONFLICT, "the run '" + id + "' has no solution so far.");
    }
    return best;
  }

  private Problem problem(String id) {
    ProblemData data = request(id).data();
    return ProblemReader.read(id, data.bytes(), data.reading()).problem();
  }

  private Result fetchResult(String id) {
    var found = new ArrayList<Result>();
    try (TopicReader<Result> results = client.results(id)) {
      results.scan(record -> found.add(record.value()));
    }
    return found.stream().findFirst().orElseThrow(() -> gone("result", id));
  }

  private <T> T view(String id, Function<Run, T> view) {
    return store.view(id, view).orElseThrow(() -> unknown(id));
  }

  private static Refusal unknown(String id) {
    return new Refusal(
        HttpStatus.NOT_FOUND, "there is no run '" + id + "'. GET /api/runs lists the known ones.");
  }

  private static Refusal gone(String record, String id) {
    return new Refusal(
        HttpStatus.GONE,
        "Kafka has deleted the " + record + " of '" + id + "'. Send the problem file again.");
  }
}
