package org.neurosa.jobs.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.Options;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Publication;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Transactional;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.RequestSettings;
import org.neurosa.jobs.simulation.StandingAttempt.Checkpoint;
import org.neurosa.jobs.simulation.StandingAttempt.Omission;
import org.neurosa.jobs.simulation.StandingOracle.Sent;
import org.neurosa.schemas.RecordEncoding;

/** Crashes standing runs. Play more histories with {@code -Dneurosa.histories=FACTOR}. */
class StandingSimulationTest {
  private static final int HISTORIES = 60 * Integer.getInteger("neurosa.histories", 1);
  private static final List<String> IDS = List.of("free", "costly");

  @Test
  void standingRunsKeepTheirPromisesThroughCrashes() {
    var faults = new HashSet<String>();
    for (int seed = 0; seed < HISTORIES; seed++) {
      try {
        new Play(seed, Omission.NONE).play().forEach(rejection -> faults.add(rejection.message()));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("history " + seed + " breaks a promise", failure);
      }
    }
    for (String cause :
        List.of("memory budget", "no standing run", "not a variable", "unknown field")) {
      assertThat(faults).anyMatch(message -> message.contains(cause));
    }
  }

  @ParameterizedTest
  @EnumSource(value = Omission.class, names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void simulationFailsWithoutARecoveryRule(Omission omission) {
    assertThatThrownBy(
            () -> IntStream.range(0, HISTORIES).forEach(seed -> new Play(seed, omission).play()))
        .isInstanceOf(AssertionError.class);
  }

  /**
   * One history: clients send, the job steps, and now and then it crashes to any earlier
   * checkpoint.
   */
  private static final class Play {
    final Broker broker = new Broker();
    final List<Transactional> committed = new ArrayList<>();
    final List<Checkpoint> checkpoints = new ArrayList<>(List.of(Checkpoint.NONE));
    final Map<String, List<Sent>> sent =
        Map.of("free", new ArrayList<>(), "costly", new ArrayList<>());
    final Map<String, Integer> startedAt = new HashMap<>();
    final Map<String, Integer> cancelledAt = new HashMap<>();
    final Random random;
    final Omission omission;
    final RequestSettings settings;
    StandingAttempt attempt;
    long now;

    Play(int seed, Omission omission) {
      random = new Random(seed * 7919L);
      this.omission = omission;
      JobSettings job = JobSettings.of(KafkaSettings.of("localhost:9092"));
      // The tight budget has room for both runs, and for a few variables and changeIds.
      settings =
          (seed % 3 == 0 ? job.withHeapBytes(8 * (2 * (256 << 10) + 12_000)) : job).forRequests();
      crash();
    }

    Collection<Rejection> play() {
      for (int step = 0; step < 1200; step++) {
        int choice = random.nextInt(200);
        if (choice == 0) {
          crash();
        } else if (choice == 1) {
          broker.grantsToLose = 2;
        } else if (choice < 4) {
          surviving(() -> checkpoints.add(attempt.checkpoint(now)));
        } else if (choice < 18) {
          send(IDS.get(random.nextInt(2)));
        } else {
          surviving(() -> attempt.step(now += random.nextInt(4)));
        }
      }
      settle();
      if (omission == Omission.NONE) {
        int before = committed.size();
        crash();
        settle();
        assertThat(committed).as("a crash at rest publishes nothing").hasSize(before);
        int grants = broker.spikes.size();
        IntStream.range(0, 10)
            .forEach(
                i ->
                    assertThat(attempt.step(now += 60_000)).as("a resting job has work").isFalse());
        assertThat(broker.spikes).hasSize(grants);
      }
      return check();
    }

    void settle() {
      boolean[] busy = {true};
      for (int steps = 0; busy[0] || !attempt.allRest(); steps++) {
        assertThat(steps).as("steps until all runs rest").isLessThan(100_000);
        now += busy[0] ? 1 : 1000;
        surviving(() -> busy[0] = attempt.step(now) || attempt.step(now += 10));
      }
    }

    void surviving(Runnable step) {
      try {
        step.run();
      } catch (IllegalStateException e) {
        assertThat(e).hasMessageContaining("An earlier attempt");
        attempt = null;
        crash();
      }
    }

    void crash() {
      StandingAttempt cutOff = attempt;
      int latest = checkpoints.size() - 1;
      Checkpoint from =
          checkpoints.get(random.nextInt(3) > 0 ? latest : random.nextInt(latest + 1));
      attempt = new StandingAttempt(broker, committed, settings, from, random, omission);
      if (cutOff != null && random.nextInt(3) == 0) {
        try {
          cutOff.commit();
        } catch (IllegalStateException outOfSequence) {
          assertThat(outOfSequence).hasMessageContaining("An earlier attempt");
        }
      }
      attempt.fence();
    }

    void send(String id) {
      int offset = broker.requests.size();
      List<Sent> log = sent.get(id);
      int choice = random.nextInt(100);
      String changeId = random.nextInt(4) == 0 ? "" : "c" + offset;
      if (!startedAt.containsKey(id) ? choice < 60 : choice == 0) {
        Options options =
            Options.defaults().withPes(1).withExact(false).withSweeps(4).withMoveCost(moveCost(id));
        write(
            new Request(id, new ProblemData("", ReadOptions.of(ProblemKind.MODEL)), options, true));
        startedAt.putIfAbsent(id, offset);
      } else if (choice == 1 && startedAt.containsKey(id)) {
        write(new Command.Cancel(id));
        cancelledAt.putIfAbsent(id, offset);
      } else if (choice < 15 && !log.isEmpty()) {
        Sent earlier = log.get(random.nextInt(log.size()));
        broker.send(broker.requests.get((int) earlier.offset()));
        log.add(new Sent(offset, earlier.changeId(), earlier.change()));
      } else if (choice < 20) {
        write(new ChangeRequest(id, randomChange(changeId).fix("absent", 1).build()));
        log.add(new Sent(offset, changeId, null));
      } else if (choice < 25) {
        broker.send(
            Broker.whole(
                "{\"id\": \"%s\", \"action\": \"CHANGE\", \"sett\": [], \"changeId\": \"%s\"}"
                    .formatted(id, changeId)
                    .getBytes(UTF_8)));
        log.add(new Sent(offset, changeId, null));
      } else {
        Change change = randomChange(changeId).build();
        write(new ChangeRequest(id, change));
        log.add(new Sent(offset, changeId, change));
      }
    }

    ChangeBuilder randomChange(String changeId) {
      Supplier<String> any = () -> "v" + random.nextInt(9);
      String a = any.get();
      ChangeBuilder change =
          Change.builder()
              .changeId(changeId)
              .add(a, any.get(), random.nextInt(9) - 4)
              .add(any.get(), any.get(), random.nextInt(9) - 4);
      return switch (random.nextInt(12)) {
        case 4 -> change.row("typo", 2, Double.POSITIVE_INFINITY, Change.Entry.of(a, 1));
        case 5, 6 -> change.row("need", 1, Double.POSITIVE_INFINITY, Change.Entry.of(a, 1));
        case 7, 8 -> change.removeRow("typo").removeRow("need");
        case 0 -> change.remove(any.get());
        case 1 -> change.fix(a, random.nextInt(2));
        case 2, 3 -> change.free(a);
        default -> change;
      };
    }

    void write(Command command) {
      broker.send(
          Broker.whole(
              command.encode(random.nextBoolean() ? RecordEncoding.JSON : RecordEncoding.AVRO)));
    }

    static double moveCost(String id) {
      return id.equals("costly") ? 1.5 : 0;
    }

    Collection<Rejection> check() {
      var rejections = new HashMap<Long, Rejection>();
      var results = new HashMap<String, Result>();
      for (Transactional item : committed) {
        if (item instanceof Answer answer && answer.content().topic() == Topic.REJECTED) {
          assertThat(
                  rejections.put(
                      answer.origin().offset(), Rejection.decode(answer.content().value())))
              .as("a second rejection")
              .isNull();
        } else if (item instanceof Answer answer) {
          Result result = ResultCodec.decode(answer.content().value());
          assertThat(results.put(result.id(), result)).as("a second result").isNull();
        }
      }
      assertThat(results.keySet()).isEqualTo(cancelledAt.keySet());
      startedAt.forEach(
          (id, start) -> {
            LongPredicate open =
                offset ->
                    offset > start && offset < cancelledAt.getOrDefault(id, Integer.MAX_VALUE);
            var oracle = new StandingOracle(sent.get(id), open, rejections, moveCost(id));
            committed.stream()
                .filter(Publication.class::isInstance)
                .map(Publication.class::cast)
                .filter(answer -> answer.revision().id().equals(id))
                .forEach(oracle::check);
            oracle.checkEnd();
            assertThat(oracle.last().ended()).isEqualTo(results.containsKey(id));
            if (results.containsKey(id)) {
              assertThat(results.get(id).revision()).isEqualTo(oracle.last().revision());
              assertThat(results.get(id).objective()).isEqualTo(oracle.last().objective());
            }
          });
      return rejections.values();
    }
  }
}
