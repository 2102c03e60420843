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
import org.neurosa.Sense;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.MemoryBudget;
import org.neurosa.jobs.loop.RequestHandler;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.Workers;
import org.neurosa.jobs.simulation.Attempt.Checkpoint;
import org.neurosa.schemas.RecordEncoding;

/** One seeded history: what clients send, when the job crashes, and what must hold in the end. */
final class History {
  private static final JobSettings ROOMY =
      JobSettings.of(KafkaSettings.of("simulated:1"))
          .withPartsTimeout(Duration.ofMillis(30))
          .withHeapBytes(1L << 30);
  private static final int STORMY_STEPS_PER_ROUND = 40;
  private static final int STEPS_OF_A_HANG = 50_000;
  private static final long HOUR = 3_600_000;

  private final Random random;
  private final Attempt.World world;
  private final Broker broker = new Broker();
  private final Queue<Part> unsent = new ArrayDeque<>();
  private final List<ReferenceRun> pool;
  private final Map<String, ReferenceRun> references = new HashMap<>();
  private final Map<String, Set<StopReason>> reasons = new HashMap<>();
  private final List<Checkpoint> checkpoints = new ArrayList<>(List.of(Checkpoint.NONE));
  private final boolean losesGrants;
  private Attempt job;
  private long now;
  private boolean queued;

  History(long seed, List<ReferenceRun> pool, Flaw flaw, WorkCache cache) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.pool = pool;
    losesGrants = random.nextInt(3) == 0;
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      script("run" + left, pool.get(random.nextInt(pool.size())));
    }
    // Runs get a quarter of a small heap, so that this one holds the largest run and little else.
    long tight = 5 * pool.stream().mapToLong(ReferenceRun::bytes).max().orElseThrow();
    JobSettings settings = random.nextBoolean() ? ROOMY : ROOMY.withHeapBytes(tight);
    world = new Attempt.World(broker, settings, flaw, random, cache, pool);
    job = new Attempt(world, Checkpoint.NONE, now);
  }

  /** Plays the history, checks the promise, and returns the results. */
  List<Result> play() {
    int rounds = pool.get(0).rounds().size();
    for (int step = 0; step < STORMY_STEPS_PER_ROUND * rounds; step++) {
      // Long runs are disturbed less often, so that the storm follows them to their late rounds.
      int die = random.nextInt(100 * Math.max(1, rounds / 8));
      if (die < 6 && !unsent.isEmpty()) {
        broker.send(unsent.remove());
      } else if (die >= 6 && die < 9) {
        crash();
      } else if (die >= 9 && die < 13) {
        checkpoints.add(job.checkpoint());
      } else if (die >= 13 && die < 16 && !broker.spikes.isEmpty()) {
        disturbSpikes(die - 13);
      } else if (die >= 16 && die < 22) {
        now += random.nextInt(random.nextInt(10) == 0 ? 120 : 10);
        job.tick(now);
      } else {
        step();
      }
    }
    unsent.forEach(broker::send);
    settle();
    return check();
  }

  boolean hasQueued() {
    return queued;
  }

  private boolean step() {
    boolean stepped = job.step();
    queued |= job.waitingRuns() > 0;
    long held = job.seedsAtThePes().stream().mapToLong(s -> world.reference(s).bytes()).sum();
    if (held > MemoryBudget.of(world.settings().forRequests(), Long.MAX_VALUE).allRuns()) {
      throw new AssertionError("the open runs are past the budget");
    }
    return stepped;
  }

  private void disturbSpikes(int how) {
    Outgoing earlier = broker.spikes.get(random.nextInt(broker.spikes.size()));
    if (how == 0) {
      broker.spikes.add(earlier);
    } else if (how == 1) {
      broker.grantsToLose = losesGrants ? 1 : 0;
    } else {
      // An older engine took another path, and ended the run elsewhere. It wrote no headers.
      Spikes spikes = Spikes.decode(earlier.value());
      Grant g = spikes.grant();
      var end = new Grant(g.token(), g.pe(), 0, 0, g.on(), g.off(), g.control(), StopReason.STALL);
      byte[] value = new Spikes(spikes.id(), spikes.pes(), end).encode();
      broker.spikes.add(new Outgoing(Topic.SPIKES, earlier.key(), value));
    }
  }

  private void script(String id, ReferenceRun reference) {
    int fate = random.nextInt(5);
    Options options = reference.limited();
    var allowed = EnumSet.of(StopReason.WORK_LIMIT);
    if (fate == 0) {
      options = options.withTimeLimit(Duration.ofMillis(1 + random.nextInt(150)));
      allowed.add(StopReason.TIME_LIMIT);
    } else if (fate == 1) {
      allowed.add(StopReason.CANCELLED);
    } else if (fate == 2 && options.mapping() == Mapping.LOCKSTEP) {
      // The other mappings' rounds soon take too long to let a run go on and on.
      options = reference.unlimited().withTimeLimit(Options.NO_TIME_LIMIT);
      allowed = EnumSet.of(StopReason.CANCELLED);
    }
    references.put(id, reference);
    reasons.put(id, allowed);
    var request = new Request(id, reference.data(), options);
    byte[] json = request.encode(RecordEncoding.JSON);
    byte[] cancel = new Command.Cancel(id).encode(RecordEncoding.JSON);
    sometimes(cancel);
    sometimes("not a request".getBytes(UTF_8));
    if (random.nextInt(4) == 0) {
      int senders = 1 + random.nextInt(2);
      for (int part = 1; part <= 2; part++) {
        byte[] half = Arrays.copyOfRange(json, (part - 1) * 50, part == 1 ? 50 : json.length);
        for (int sender = 0; sender < senders; sender++) {
          unsent.add(
              new Part(
                  new Origin(0, 0),
                  new byte[0],
                  half,
                  "" + part,
                  "2",
                  Sha256.hex(json),
                  Echo.NONE));
        }
      }
    } else {
      unsent.add(Broker.whole(json));
      sometimes(request.encode(RecordEncoding.AVRO));
      sometimes(
          new Request(id, reference.data(), options.withSeed(-1)).encode(RecordEncoding.JSON));
    }
    if (allowed.contains(StopReason.CANCELLED)) {
      // Cancels of no run pass the time, so that this one comes at any round.
      for (int idle = random.nextInt(16) - 8; idle > 0; idle--) {
        unsent.add(Broker.whole(new Command.Cancel("nobody").encode(RecordEncoding.JSON)));
      }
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
    job = new Attempt(world, checkpoints.get(checkpoints.size() - 1), now);
  }

  /** Lets the job finish in peace. Only a lost grant may have to wait for its repetition. */
  private void settle() {
    broker.grantsToLose = 0;
    int steps = 0;
    for (int pause = 0; pause < 12; pause++) {
      while (step()) {
        if (++steps > STEPS_OF_A_HANG) {
          throw new AssertionError("the job never comes to rest");
        }
      }
      now += losesGrants ? HOUR : 200;
      job.tick(now);
    }
  }

  private List<Result> check() {
    Checkpoint last = job.checkpoint();
    assertThat(Stream.of(last.parts(), last.pes().keySet(), last.runs(), last.messages()))
        .as("state left over")
        .allMatch(state -> state.isEmpty());
    assertThat(broker.answers.stream().map(History::describe))
        .as("one answer per request")
        .containsExactlyInAnyOrderElementsOf(answersWithoutCrashes());
    List<Result> results =
        broker.answers.stream()
            .filter(answer -> answer.content().topic() == Topic.RESULTS)
            .map(answer -> ResultCodec.decode(answer.content().value()))
            .toList();
    results.forEach(this::checkAgainstSnapshots);
    results.forEach(this::checkAgainstReference);
    return results;
  }

  private void checkAgainstSnapshots(Result result) {
    List<Double> published =
        broker.snapshots.stream()
            .filter(record -> record.snapshot().id().equals(result.id()))
            .map(
                record ->
                    merit(
                        result.sense(),
                        record.snapshot().feasible(),
                        record.snapshot().objective()))
            .toList();
    assertThat(published).as("snapshots, which never step back").isSorted();
    double last = merit(result.sense(), result.feasible(), result.objective());
    assertThat(published).allMatch(merit -> merit <= last);
  }

  private static double merit(Sense sense, boolean feasible, double objective) {
    return !feasible ? Double.NEGATIVE_INFINITY : sense == Sense.MAX ? objective : 0 - objective;
  }

  private void checkAgainstReference(Result result) {
    ReferenceRun reference = references.get(result.id());
    assertThat(result.stopReason()).isIn(reasons.get(result.id()));
    if (result.stopReason() == StopReason.WORK_LIMIT) {
      Snapshot last = reference.last();
      assertThat(List.<Object>of(result.round(), result.assignment(), result.foundAtRound()))
          .isEqualTo(List.<Object>of(last.round(), last.assignment(), last.foundAtRound()));
      assertThat(result.values()).isEqualTo(last.values());
      assertThat(result.updates()).isEqualTo(last.updates());
    } else if (reasons.get(result.id()).contains(StopReason.WORK_LIMIT) && result.updates() > 0) {
      // The same search ends at another round, or with what an earlier attempt found later on.
      List<Snapshot> rounds = reference.rounds();
      assertThat(rounds.subList((int) result.round(), rounds.size()))
          .anyMatch(
              round ->
                  round.assignment().equals(result.assignment())
                      && round.values().equals(result.values()));
    }
  }

  /** Returns what a handler with room for all runs answers or starts, reading the log in one go. */
  private List<String> answersWithoutCrashes() {
    var messages = new ArrayList<ToArbiter>();
    var topics = new RequestHandler.Topics(new Answered(), broker, Broker.WIRE);
    var handler =
        new RequestHandler(
            ROOMY.forRequests(),
            topics,
            -1,
            new Workers(Runnable::run, Runnable::run, Runnable::run),
            messages::add,
            plan -> {});
    broker.requests.forEach(handler::accept);
    var answers = new ArrayList<String>();
    for (ToArbiter message : messages) {
      if (message instanceof ToArbiter.Rejected rejected) {
        answers.add(describe(rejected.answer()));
      } else if (message instanceof ToArbiter.Planned planned) {
        answers.add(planned.origin() + " " + Plan.fromBytes(planned.plan()).id());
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
