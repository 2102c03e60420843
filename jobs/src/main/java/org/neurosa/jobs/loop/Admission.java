package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.TooLargeException;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Heading;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.standing.History;
import org.neurosa.engine.standing.StandingArbiter;
import org.neurosa.engine.standing.StandingPlan;
import org.neurosa.formats.Budget;
import org.neurosa.formats.ProblemReader;
import org.neurosa.jobs.loop.Backlog.Place;

/** Reads a request's problem, holds it against the job's limits, and plans its run. */
final class Admission {
  /** Less than any run needs, so that the readers refuse only what the estimate would too. */
  private static final int BYTES_PER_VARIABLE = 256;

  private static final int BYTES_PER_TERM = 192;

  /** A plan travels as one array, which holds 2 GB. {@code PlanSizeTest} checks that it fits. */
  static final long MAX_COUPLINGS = 50_000_000;

  /** Field names, numbers, the id, a failure's message, the key and the headers. */
  private static final int FIXED_RECORD_BYTES = 12_000 + Echo.BYTES;

  /** Reading and planning a problem of this size takes some tens of milliseconds. */
  private static final Budget LIGHT = new Budget(50_000, 100_000);

  private static final long LIGHT_RUN_BYTES = 64 << 20;

  /** Writing a result in parts takes a few copies of it. */
  private static final int COPIES_OF_A_RESULT = 4;

  private static final long MAX_RESULT_BYTES = 1L << 30;

  private static final int SOLUTION_BYTES = 64;
  private static final int NUMBER_BYTES = 25;
  private static final int CONTRIBUTION_BYTES = 400;
  private static final int ESCAPED_CHAR_BYTES = 6;

  private final RequestSettings settings;
  private final MemoryBudget budget;

  /**
   * The plans of a run that may start.
   *
   * @param bytes the memory that it needs
   */
  record Admitted(
      Planner.Plans plans,
      Part request,
      String requestHash,
      long readMillis,
      long readAt,
      long bytes) {
    String id() {
      return plans.arbiter().id();
    }

    long token() {
      return plans.arbiter().token();
    }

    /** Packs the arbiter's plan, which takes time and memory in proportion to it. */
    ToArbiter.Planned forArbiter() {
      return new ToArbiter.Planned(
          request.origin(),
          requestHash,
          plans.arbiter().toBytes(),
          request.echo(),
          Heading.of(plans.arbiter()),
          readMillis,
          readAt);
    }
  }

  Admission(RequestSettings settings, MemoryBudget budget) {
    this.settings = settings;
    this.budget = budget;
  }

  /** Plans a run, or throws {@link RejectedException}. */
  Admitted admit(Request request, String hash, Part record, Place place) {
    Origin origin = record.origin();
    long began = System.nanoTime();
    Problem problem = read(request.data(), place);
    long readMillis = (System.nanoTime() - began) / 1_000_000;
    long readAt = System.currentTimeMillis();
    Options options = request.options();
    String where = request.id() + "/" + origin.offset();
    long seed = seedOf(request, origin);
    int pes = options.pes().orElse(settings.defaultPes());
    // Another engine may have left grants for this request, also ones that this engine continued.
    long token = hash(where + "/" + hash + "/" + seed + "/" + pes + "/" + Grant.ENGINE);

    long couplings = MemoryBudget.couplings(problem, options.mapping());
    if (couplings > MAX_COUPLINGS) {
      throw tooLarge(
          "the problem has %,d couplings, past the job's limit of %,d. Split it, or solve it with --local.",
          couplings, MAX_COUPLINGS);
    }
    long bytes = MemoryBudget.bytesOf(problem, options.mapping(), pes);
    if (bytes > budget.oneRun()) {
      throw tooLarge(
          "the run needs about %,d MB, past the job's budget of %,d MB for one run. Use fewer PEs or the partitioned mapping, or raise the job's heap and its --run-bytes.",
          bytes >> 20, budget.oneRun() >> 20);
    }
    if (place != Place.HEAVY && couplings > LIGHT.terms()) {
      throw new Backlog.TooHeavy();
    }
    long part = checkResult(problem, options.top());
    Planner.Plans plans = Planner.plan(token, request.id(), problem, options, seed, pes);
    Plan plan = plans.arbiter();
    checkRecord("a part of its result", part + longest(plan.warnings().stream()));
    checkRecord("a snapshot", answerBytes(problem) + (long) plan.pes() * CONTRIBUTION_BYTES);
    long values = problem.kind().hasValues() ? Spikes.maxValueBytes(problem.variables()) : 0;
    checkRecord(
        "a grant", Spikes.maxSpikeBytes(problem.variables()) + values + plans.controlBytes());
    return new Admitted(plans, record, hash, readMillis, readAt, bytes);
  }

  /** Below 2^53, so that JavaScript and jq read it exactly. */
  private static long seedOf(Request request, Origin origin) {
    return request
        .options()
        .seed()
        .orElse(hash(request.id() + "/" + origin.offset() + "/" + origin.timestamp()) >>> 11);
  }

  /** A standing run that may start, and the memory that it needs at first. */
  record Standing(ToArbiter.Stands run, long bytes) {}

  /** Plans a standing run, or throws {@link RejectedException}. */
  Standing admitStanding(Request request, String hash, Part record, Place place) {
    Problem problem =
        request.startsEmpty()
            ? request.data().reading().emptyProblem()
            : read(request.data(), place);
    Options options = request.options();
    checkRecord("a part of its result", partBytes(problem, 0));
    long token = hash(request.id() + "/" + record.origin().offset() + "/" + hash);
    var plan =
        StandingPlan.of(
            token,
            request.id(),
            problem,
            options,
            seedOf(request, record.origin()),
            settings.defaultPes());
    var history = new History(problem, options, plan.pes());
    if (history.bytes() > budget.oneStandingRun()) {
      throw tooLarge(
          "the run needs about %,d MB, past the job's budget of %,d MB for a standing run. Use fewer PEs, or raise the job's heap and its --run-bytes.",
          history.bytes() >> 20, budget.oneStandingRun() >> 20);
    }
    return new Standing(
        new ToArbiter.Stands(
            record,
            hash,
            plan,
            StandingArbiter.startOf(problem, options),
            record.origin().offset(),
            history.save(),
            history.bytes(),
            0),
        history.bytes());
  }

  /** Returns whether a run of this size may be planned beside the light requests. */
  static boolean isLight(long runBytes) {
    return runBytes <= LIGHT_RUN_BYTES;
  }

  /** Returns the rejection of a run that the ids of earlier runs leave no room for. */
  RejectedException crowdedOut(long runBytes, long idBytes) {
    return tooLarge(
        "the run needs about %,d MB, but the ids of all earlier runs take %,d of the job's %,d MB. Raise the job's heap, or move to new topics.",
        runBytes >> 20, idBytes >> 20, budget.allRuns() >> 20);
  }

  private Problem read(ProblemData data, Place place) {
    long bytes = budget.oneRun();
    var most =
        new Budget(bytes / BYTES_PER_VARIABLE, Math.min(bytes / BYTES_PER_TERM, MAX_COUPLINGS));
    if (place != Place.HEAVY) {
      most =
          new Budget(
              Math.min(most.variables(), LIGHT.variables()), Math.min(most.terms(), LIGHT.terms()));
    }
    try {
      return ProblemReader.read("data", data.bytes(), data.reading(), most).problem();
    } catch (TooLargeException e) {
      throw place == Place.HEAVY
          ? new RejectedException(Code.TOO_LARGE, RejectedException.messageOf(e))
          : new Backlog.TooHeavy();
    } catch (InvalidInputException e) {
      throw new RejectedException(Code.INVALID_PROBLEM, RejectedException.messageOf(e));
    }
  }

  /** Checks that the result can be written, and returns the size of its smallest part. */
  private long checkResult(Problem problem, int top) {
    long most =
        Math.max(
            settings.recordBytes(),
            Math.min(budget.oneRun() / COPIES_OF_A_RESULT, MAX_RESULT_BYTES));
    long bytes = resultBytes(problem, top);
    if (bytes > most) {
      throw tooLarge(
          "its result could take %,d bytes, past the job's limit of %,d. Ask for fewer solutions, use shorter names, or raise the job's heap.",
          bytes, most);
    }
    long part = partBytes(problem, top);
    checkRecord("a part of its result", part);
    return part;
  }

  /**
   * A part holds one variable of each solution at least, and a broken row and a name of the
   * conflict.
   */
  private static long partBytes(Problem problem, int top) {
    return (top + 1L) * (SOLUTION_BYTES + NUMBER_BYTES) + 4 * longestName(problem);
  }

  private static long longestName(Problem problem) {
    return longest(
        Stream.concat(problem.rows().stream().map(Row::name), problem.labels().stream()));
  }

  private static long longest(Stream<String> texts) {
    return texts.mapToLong(text -> jsonBytes(List.of(text))).max().orElse(0);
  }

  private static long resultBytes(Problem problem, int top) {
    return (top + 1L) * (answerBytes(problem) + SOLUTION_BYTES)
        + jsonBytes(problem.labels())
        + violationBytes(problem);
  }

  /** Returns a bound on the size of an assignment with its values, in either encoding. */
  private static long answerBytes(Problem problem) {
    long bytes = problem.variables();
    for (int v = 0; problem.kind().hasValues() && v < problem.variables(); v++) {
      Domain domain = problem.domain(v);
      boolean brief =
          domain.type() != Domain.Type.CONTINUOUS
              && Math.max(-domain.lower(), domain.upper()) < 1e6;
      bytes += brief ? Double.BYTES : NUMBER_BYTES;
    }
    return bytes;
  }

  /** A broken constraint goes by the name of a row, or by the labels of two variables. */
  private static long violationBytes(Problem problem) {
    return problem.kind().hasValues()
        ? Formulation.LISTED_VIOLATIONS * (2 * longestName(problem) + 2 * SOLUTION_BYTES)
        : 0;
  }

  /** Returns a bound on the size of texts in JSON, which is also one for Avro. */
  private static long jsonBytes(List<String> texts) {
    long bytes = 0;
    for (String text : texts) {
      bytes += "\"\",".length() + text.chars().mapToLong(Admission::jsonBytes).sum();
    }
    return bytes;
  }

  private static long jsonBytes(int c) {
    if (c < ' ' || c == '"' || c == '\\' || Character.isSurrogate((char) c)) {
      return ESCAPED_CHAR_BYTES;
    }
    return c < 0x80 ? 1 : 3;
  }

  private void checkRecord(String what, long bytes) {
    if (bytes + FIXED_RECORD_BYTES > settings.recordBytes()) {
      throw tooLarge(
          "%s could take %,d bytes, past the job's limit of %,d for a record. Ask for fewer solutions or PEs, use shorter names, or raise the job's --record-bytes and the topics' max.message.bytes.",
          what, bytes + FIXED_RECORD_BYTES, settings.recordBytes());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
  private static RejectedException tooLarge(String format, Object... values) {
    return new RejectedException(Code.TOO_LARGE, String.format(Locale.ROOT, format, values));
  }

  private static long hash(String text) {
    return HexFormat.fromHexDigitsToLong(Sha256.hex(text.getBytes(UTF_8)), 0, 16);
  }
}
