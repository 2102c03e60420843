package org.neurosa.jobs.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.RequestLog;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.simulation.Attempt.Checkpoint;
import org.neurosa.schemas.RecordEncoding;

/** One seeded history: what clients send, when the job crashes, and what must hold in the end. */
final class Schedule {
  private static final JobSettings SETTINGS =
      JobSettings.of(KafkaSettings.of("simulated:1")).withPartsTimeout(Duration.ofMillis(30));
  private static final int STORMY_STEPS = 250;
  private static final int STEPS_OF_A_HANG = 20_000;
  private static final long HOUR = 3_600_000;

  private final Random random;
  private final Flaw flaw;
  private final Broker broker = new Broker();
  private final Queue<Part> unsent = new ArrayDeque<>();
  private final Map<String, Course> courses = new HashMap<>();
  private final Map<String, Set<StopReason>> reasons = new HashMap<>();
  private final List<Checkpoint> checkpoints = new ArrayList<>(List.of(Checkpoint.NONE));
  private Attempt job;
  private long now;

  Schedule(long seed, List<Course> pool, Flaw flaw) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.flaw = flaw;
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      script("run" + left, pool.get(random.nextInt(pool.size())));
    }
    job = new Attempt(broker, SETTINGS, Checkpoint.NONE, flaw, random, now);
  }

  /** Plays the history, checks the promise, and returns the results. */
  List<Result> play() {
    for (int step = 0; step < STORMY_STEPS; step++) {
      int die = random.nextInt(100);
      if (die < 6 && !unsent.isEmpty()) {
        broker.send(unsent.remove());
      } else if (die >= 97) {
        crash();
      } else if (die >= 93) {
        checkpoints.add(job.checkpoint());
      } else if (die >= 91 && !broker.spikes.isEmpty()) {
        broker.spikes.add(broker.spikes.get(random.nextInt(broker.spikes.size())));
      } else if (die >= 86) {
        now += random.nextInt(10);
        job.tick(now);
      } else {
        job.step();
      }
    }
    unsent.forEach(broker::send);
    settle();
    return check();
  }

  private void script(String id, Course course) {
    int fate = random.nextInt(5);
    Options options = course.limited();
    var allowed = EnumSet.of(StopReason.WORK_LIMIT);
    if (fate == 0) {
      options = options.withTimeLimit(Duration.ofMillis(1 + random.nextInt(40)));
      allowed.add(StopReason.TIME_LIMIT);
    } else if (fate == 1) {
      allowed.add(StopReason.CANCELLED);
    } else if (fate == 2 && options.mapping() == Mapping.LOCKSTEP) {
      // The other mappings' rounds soon take too long to let a run go on and on.
      options = course.unlimited().withTimeLimit(Options.NO_TIME_LIMIT);
      allowed = EnumSet.of(StopReason.CANCELLED);
    }
    courses.put(id, course);
    reasons.put(id, allowed);
    var request = new Request(id, course.data(), options);
    byte[] json = request.encode(RecordEncoding.JSON);
    byte[] cancel = new Command.Cancel(id).encode(RecordEncoding.JSON);
    sometimes(cancel);
    sometimes("not a request".getBytes(UTF_8));
    if (random.nextInt(4) == 0) {
      for (int part = 1; part <= 2; part++) {
        byte[] half = Arrays.copyOfRange(json, (part - 1) * 50, part == 1 ? 50 : json.length);
        unsent.add(new Part(new Origin(0, 0), new byte[0], half, "" + part, "2", Sha256.hex(json)));
      }
    } else {
      unsent.add(Broker.whole(json));
      sometimes(request.encode(RecordEncoding.AVRO));
      sometimes(new Request(id, course.data(), options.withSeed(-1)).encode(RecordEncoding.JSON));
    }
    if (allowed.contains(StopReason.CANCELLED)) {
      unsent.add(Broker.whole(cancel));
    }
  }

  private void sometimes(byte[] record) {
    if (random.nextInt(4) == 0) {
      unsent.add(Broker.whole(record));
    }
  }

  private void crash() {
    if (random.nextInt(8) == 0) {
      // An operator starts from an older savepoint, or from nothing.
      checkpoints.subList(1 + random.nextInt(checkpoints.size()), checkpoints.size()).clear();
    }
    if (random.nextInt(3) == 0) {
      broker.firstSpikes = random.nextInt(broker.firstSpikes, broker.spikes.size() + 1);
    }
    now += random.nextInt(10);
    job = new Attempt(broker, SETTINGS, checkpoints.get(checkpoints.size() - 1), flaw, random, now);
  }

  /** Lets the job finish in peace, and every timeout pass. */
  private void settle() {
    int steps = 0;
    for (int hours = 0; hours < 4; hours++) {
      while (job.step()) {
        if (++steps > STEPS_OF_A_HANG) {
          throw new AssertionError("the job never comes to rest");
        }
      }
      now += HOUR;
      job.tick(now);
    }
  }

  private List<Result> check() {
    Checkpoint last = job.checkpoint();
    assertThat(Stream.of(last.parts(), last.pes().keySet(), last.runs(), last.plans()))
        .as("state left over")
        .allMatch(state -> state.isEmpty());
    assertThat(broker.answers.stream().map(Schedule::describe))
        .as("one answer per request")
        .containsExactlyInAnyOrderElementsOf(answersWithoutCrashes());
    List<Result> results =
        broker.answers.stream()
            .filter(answer -> answer.content().topic() == Topic.RESULTS)
            .map(answer -> ResultCodec.decode(answer.content().value()))
            .toList();
    results.forEach(this::checkCourse);
    return results;
  }

  private void checkCourse(Result result) {
    List<Result> locals = courses.get(result.id()).results();
    assertThat(result.stopReason()).isIn(reasons.get(result.id()));
    if (result.stopReason() == StopReason.WORK_LIMIT) {
      assertThat(result.round()).isEqualTo(locals.get(locals.size() - 1).round());
    }
    // A time limit or a cancel only moves the round at which the same course ends.
    for (Result local : locals) {
      if (local.round() == result.round()) {
        assertThat(outcome(result)).isEqualTo(outcome(local));
      }
    }
  }

  private static List<Object> outcome(Result result) {
    return List.of(
        result.assignment(), result.objective(), result.updates(), result.foundAtRound());
  }

  /** Returns what a planner that reads the final log in one go answers or sets going. */
  private List<String> answersWithoutCrashes() {
    var messages = new ArrayList<ToArbiter>();
    var planner = new RequestLog(SETTINGS, new Answered(), messages::add, plan -> {});
    broker.requests.forEach(planner::accept);
    var answers = new ArrayList<String>();
    for (ToArbiter message : messages) {
      if (message instanceof ToArbiter.Rejected rejected) {
        answers.add(describe(rejected.answer()));
      } else if (message instanceof ToArbiter.Planned planned) {
        answers.add(planned.origin() + " " + planned.plan().id());
      }
    }
    return answers;
  }

  private static String describe(Answer answer) {
    return answer.origin()
        + " "
        + (answer.content().topic() == Topic.RESULTS
            ? new String(answer.content().key(), UTF_8)
            : Rejection.decode(answer.content().value()));
  }
}
