package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.ProblemKind;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.schemas.MalformedRecordException;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Commands as records of the request schema. */
final class CommandCodec {
  private static final int VERSION = 1;

  private CommandCodec() {}

  static void checkId(String id) {
    if (id.isBlank()) {
      throw new InvalidInputException("the id is missing. Name the run, as in \"id\": \"demo\".");
    } else if (id.length() > Command.ID_LENGTH) {
      throw new InvalidInputException(
          "the id has %d characters. Use at most %d.".formatted(id.length(), Command.ID_LENGTH));
    } else if (id.codePoints().anyMatch(CommandCodec::isUnprintable)) {
      throw new InvalidInputException("the id holds a control character. Use printable ones.");
    }
  }

  private static boolean isUnprintable(int codePoint) {
    return Character.isISOControl(codePoint) || Character.getType(codePoint) == Character.SURROGATE;
  }

  static byte[] encode(Command command, RecordEncoding encoding) {
    Fields out = Fields.of(RecordType.REQUEST).put("id", command.id());
    if (command instanceof Request request) {
      write(request.data(), out);
      write(request.options(), out);
      write(request.options().paper(), out);
      out.put("standing", request.standing());
    } else if (command instanceof Command.Export) {
      out.putSymbol("action", "EXPORT");
    } else if (command instanceof ChangeRequest change) {
      ChangeCodec.write(change.change(), out);
    } else if (command instanceof MemoryReport report) {
      out.putSymbol("action", "REPORT").put("report", out.child("report").putAll(report).record());
    } else {
      out.putSymbol("action", command instanceof Command.Cancel ? "CANCEL" : "EXPIRE");
    }
    return out.encode(RecordType.REQUEST, encoding);
  }

  /**
   * Returns whether a request has a pin that 0.2.0 hashed as it did another: without the problem's
   * kind it took -1 for 0, as is right only for spins.
   */
  static boolean hasDoubtfulPin(Request request) {
    return request.data().reading().problem() == null
        && request.options().fixedValues().values().stream().anyMatch(pin -> pin == 0 || pin == -1);
  }

  /**
   * Returns a request's JSON as 0.1.0 spelled it. There a pin to -1 is false, and an empty warm
   * start has its field.
   */
  static byte[] firstSpelling(Request request) {
    ProblemKind kind = request.data().reading().problem();
    var bits = new HashMap<>(request.options().fixedValues());
    if (kind == null || !kind.hasValues()) {
      bits.replaceAll((label, value) -> value == -1 ? 0 : value);
    }
    Options options = request.options().withFixedValues(bits);
    var spelled = new Request(request.id(), request.data(), options, request.standing());
    return options.initial().filter(start -> start.size() == 0).isEmpty()
        ? spelled.encode(RecordEncoding.JSON)
        : spelled
            .toJson()
            .replace("\"initial\":{}", "\"initial\":{\"assignment\":\"\"}")
            .getBytes(UTF_8);
  }

  static Command decode(byte[] bytes, String defaultId) {
    return rejecting(() -> decodeUnguarded(bytes, defaultId));
  }

  private static Command decodeUnguarded(byte[] bytes, String defaultId) {
    Fields in = Fields.decode(RecordType.REQUEST, bytes);
    if (in.integer("version") != VERSION) {
      throw new InvalidInputException(
          "the request has version %d, but this release reads version %d."
              .formatted(in.integer("version"), VERSION));
    }
    String id = in.text("id").isEmpty() ? defaultId : in.text("id");
    GenericRecord report = in.optional("report", GenericRecord.class);
    if ((report != null) != in.text("action").equals("REPORT")) {
      throw new InvalidInputException(
          "only the job writes 'report' and the action REPORT. Drop them.");
    } else if (report != null) {
      return new Fields(report).as(MemoryReport.class);
    }
    return switch (in.text("action")) {
      case "CANCEL" -> new Command.Cancel(id);
      case "EXPIRE" -> new Command.Expire(id);
      case "EXPORT" -> new Command.Export(id);
      case "CHANGE" -> new ChangeRequest(id, ChangeCodec.read(in));
      default -> {
        ChangeCodec.refuseParts(in);
        yield new Request(id, data(in), options(in), in.flag("standing"));
      }
    };
  }

  /** Turns what a decoder throws into a {@link RejectedException}. */
  static <T> T rejecting(Supplier<T> decoder) {
    try {
      return decoder.get();
    } catch (MalformedRecordException e) {
      throw RejectedException.of(e);
    } catch (InvalidInputException e) {
      throw new RejectedException(Code.INVALID_REQUEST, RejectedException.messageOf(e));
    }
  }

  private static void write(ProblemData data, Fields out) {
    ReadOptions reading = data.reading();
    out.put("data", data.text())
        .put("problem", reading.problem() == null ? null : reading.problem().toString())
        .put("format", reading.format())
        .put("maximize", reading.maximize())
        .put("indexBase", reading.indexBase())
        .put("weightColumn", reading.weightColumn())
        .put("groups", reading.groups());
  }

  private static ProblemData data(Fields in) {
    String text = in.optionalText("data");
    if (text == null && !in.flag("standing")) {
      throw new InvalidInputException("'data' is missing. Give it the text of a problem file.");
    }
    String problem = in.optionalText("problem");
    return new ProblemData(
        text == null ? "" : text,
        new ReadOptions(
            problem == null ? null : ProblemKind.named(problem),
            in.optionalText("format"),
            in.flag("maximize"),
            in.optional("indexBase", Integer.class),
            in.optionalText("weightColumn"),
            in.optional("groups", Integer.class)));
  }

  private static void write(Options options, Fields out) {
    Duration limit = options.timeLimit().orElse(null);
    if (Options.NO_TIME_LIMIT.equals(limit)) {
      out.putSymbol("timeLimitMillis", "none");
    } else if (limit != null) {
      out.put("timeLimitMillis", Math.max(1, limit.toMillis()));
    }
    out.put("sweeps", options.sweeps().orElse(null))
        .put("steps", options.steps().orElse(null))
        .put("target", options.target().orElse(null))
        .put("stall", options.stall().orElse(null))
        .put("gap", options.gap().orElse(null))
        .put("exact", options.exact())
        .put("seed", options.seed().orElse(null))
        .put("pes", options.pes().orElse(null))
        .put("mapping", options.mapping().toString())
        .put("top", options.top())
        .put("moveCost", options.moveCost() == 0 ? null : options.moveCost())
        .put("fix", pins(options));
    Assignment start = options.initial().orElse(null);
    if (start != null) {
      Fields initial = out.child("initial");
      out.put(
          "initial",
          initial
              .put("assignment", start.bits())
              .put("labels", start.labels())
              .put("values", start.values())
              .record());
    }
  }

  private static Options options(Fields in) {
    Options options =
        Options.defaults()
            .withMapping(Mapping.named(in.text("mapping")))
            .withTop(in.integer("top"))
            .withExact(in.flag("exact"))
            .withMoveCost(Objects.requireNonNullElse(in.optional("moveCost", Double.class), 0.0))
            .withFixedValues(pins(in))
            .withPaper(paper(in));
    options = with(options, timeLimit(in.record().get("timeLimitMillis")), Options::withTimeLimit);
    options = with(options, in.optional("sweeps", Long.class), Options::withSweeps);
    options = with(options, in.optional("steps", Long.class), Options::withSteps);
    options = with(options, in.optional("target", Double.class), Options::withTarget);
    options = with(options, in.optional("stall", Double.class), Options::withStall);
    options = with(options, in.optional("gap", Double.class), Options::withGap);
    options = with(options, in.optional("seed", Long.class), Options::withSeed);
    options = with(options, in.optional("pes", Integer.class), Options::withPes);
    return with(
        options, initial(in.optional("initial", GenericRecord.class)), Options::withInitial);
  }

  private static <T> Options with(
      Options options, @Nullable T value, BiFunction<Options, T, Options> change) {
    return value == null ? options : change.apply(options, value);
  }

  private static @Nullable Duration timeLimit(@Nullable Object value) {
    if (value instanceof Long millis) {
      if (millis <= 0) {
        throw new InvalidInputException(
            "'timeLimitMillis' must be above 0, or \"none\" for no limit, but it is "
                + millis
                + ".");
      }
      return Duration.ofMillis(millis);
    }
    return value == null ? null : Options.NO_TIME_LIMIT;
  }

  private static @Nullable Assignment initial(@Nullable GenericRecord record) {
    if (record == null) {
      return null;
    }
    var in = new Fields(record);
    return new Assignment(
        in.text("assignment"),
        in.list("labels", Object::toString),
        in.list("values", Double.class::cast));
  }

  /** A bit is written as true or false, on which the hashes of stored requests rely. */
  private static Map<String, Object> pins(Options options) {
    var pins = new TreeMap<String, Object>();
    options
        .fixedValues()
        .forEach(
            (label, value) ->
                pins.put(label, value == 0 || value == 1 ? (Object) (value == 1) : value));
    return pins;
  }

  private static Map<String, Integer> pins(Fields in) {
    String problem = in.optionalText("problem");
    boolean bits = problem != null && !ProblemKind.named(problem).hasValues();
    var pins = new HashMap<String, Integer>();
    ((Map<?, ?>) in.record().get("fix"))
        .forEach(
            (label, given) -> {
              int value = given instanceof Integer number ? number : given.equals(true) ? 1 : 0;
              pins.put(label.toString(), bits && value == -1 ? 0 : value);
            });
    return pins;
  }

  private static void write(PaperOptions paper, Fields out) {
    out.put("schedule", paper.schedule())
        .put("scheduleTable", paper.scheduleTable())
        .put("noise", paper.noise())
        .put("t0", paper.t0())
        .put("c", paper.c())
        .put("dt", paper.dt())
        .put("thresholdBits", paper.thresholdBits())
        .put("coldStart", paper.coldStart())
        .put("arbiter", paper.arbiter())
        .put("bernoulli", paper.bernoulli())
        .put("dropRate", paper.dropRate())
        .put("lateRate", paper.lateRate())
        .put("peMemory", paper.peMemory());
  }

  private static PaperOptions paper(Fields in) {
    return new PaperOptions(
        in.optionalText("schedule"),
        in.list("scheduleTable", Double.class::cast),
        in.optionalText("noise"),
        in.optional("t0", Double.class),
        in.optional("c", Double.class),
        in.optional("dt", Double.class),
        in.optional("thresholdBits", Integer.class),
        in.flag("coldStart"),
        in.optionalText("arbiter"),
        in.optional("bernoulli", Double.class),
        in.optional("dropRate", Double.class),
        in.optional("lateRate", Double.class),
        in.optional("peMemory", Long.class));
  }
}
