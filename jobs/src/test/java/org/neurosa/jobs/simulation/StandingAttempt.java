package org.neurosa.jobs.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Publication;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.Sequences;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Transactional;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.standing.StandingPe;
import org.neurosa.jobs.loop.Aside;
import org.neurosa.jobs.loop.FairScheduler;
import org.neurosa.jobs.loop.Publisher;
import org.neurosa.jobs.loop.RequestHandler;
import org.neurosa.jobs.loop.RequestSettings;
import org.neurosa.jobs.loop.StandingPes;
import org.neurosa.jobs.loop.StandingRuns;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;
import org.neurosa.jobs.loop.Workers;
import org.neurosa.schemas.RecordEncoding;

/**
 * The job from one start to the next crash, for standing runs: the real classes, joined by queues.
 */
final class StandingAttempt {
  /** A rule of recovery that a history goes without, to show that the checks notice. */
  enum Omission {
    NONE,
    READING_THE_TABLES,
    READING_THE_ANCHORS,
    READING_THE_ANSWERS,
    CHECKING_THE_SEQUENCE
  }

  record Checkpoint(
      int requestsAt, int spikesAt, List<byte[]> ids, List<byte[]> queue, List<byte[]> runs) {
    static final Checkpoint NONE = new Checkpoint(0, 0, List.of(), List.of(), List.of());
  }

  private final Broker broker;
  private final List<Transactional> committed;
  private final Random random;
  private final Omission omission;
  private final Queue<ToArbiter> planned = new ArrayDeque<>();
  private final Queue<Runnable> reading = new ArrayDeque<>();
  private final Queue<ToArbiter> bursts = new ArrayDeque<>();
  private final Queue<Outgoing> unwritten = new ArrayDeque<>();
  private final Queue<Transactional> uncommitted = new ArrayDeque<>();
  private final FairScheduler scheduler = new FairScheduler();
  private final StandingPes pes = new StandingPes(scheduler);

  /** The round of the PE that is lent out. Other steps may come before it. */
  private Runnable round;

  /** The work of runs that count as large. Other steps may come before it, too. */
  private final Queue<Runnable> aside = new ArrayDeque<>();

  private final RequestHandler planner;
  private final StandingRuns arbiter;
  private final Answered answered;
  private Answered fenced;
  private Sequences sequences;
  private int requestsAt;
  private int spikesAt;

  StandingAttempt(
      Broker broker,
      List<Transactional> committed,
      RequestSettings settings,
      Checkpoint from,
      Random random,
      Omission omission) {
    this.broker = broker;
    this.committed = committed;
    this.random = random;
    this.omission = omission;
    answered = omission == Omission.READING_THE_ANSWERS ? new Answered() : answered();
    planner =
        new RequestHandler(
            settings,
            new RequestHandler.Topics(answered, broker, Broker.WIRE),
            random.nextLong(),
            new Workers(reading::add, reading::add, reading::add),
            message -> planned.add(ToArbiter.fromBytes(message.toBytes())),
            plan -> {
              throw new AssertionError("a standing run has no plan for a PE");
            });
    planner.restore(from.ids(), List.of(), from.queue());
    planner.resume();
    var out =
        new Publisher(
            RecordEncoding.JSON,
            unwritten::add,
            item -> uncommitted.add(Transactional.fromBytes(Transactional.toBytes(item))));
    arbiter =
        new StandingRuns(
            settings,
            out,
            answered,
            omission == Omission.READING_THE_TABLES ? Map.of() : tables(),
            random.nextLong(),
            new Aside(aside::add, random.nextBoolean() ? 0 : Long.MAX_VALUE));
    arbiter.restore(from.runs().stream().map(ToArbiter::fromBytes).toList(), 0);
    requestsAt = from.requestsAt();
    spikesAt = from.spikesAt();
  }

  private Answered answered() {
    var all = new Answered();
    committedAnswers().forEach(all::add);
    return all;
  }

  private Stream<Answer> committedAnswers() {
    return committed.stream().filter(Answer.class::isInstance).map(Answer.class::cast);
  }

  private Map<String, PublishedTable> tables() {
    var tables = new HashMap<String, PublishedTable>();
    for (Transactional item : committed) {
      if (item instanceof Publication next) {
        PublishedTable before = tables.get(next.revision().id());
        Map<String, Double> anchors =
            before == null || next.revision().feasible() ? new HashMap<>() : before.anchors();
        anchors.putAll(omission == Omission.READING_THE_ANCHORS ? Map.of() : next.anchors());
        Map<String, Double> values = before == null ? new HashMap<>() : before.values();
        next.removed().forEach(values::remove);
        values.putAll(next.values());
        tables.put(next.revision().id(), new PublishedTable(next.revision(), values, anchors));
      }
    }
    return tables;
  }

  /** Starts the writer. Until then, that of the attempt before may still commit. */
  void fence() {
    fenced = omission == Omission.READING_THE_ANSWERS ? new Answered() : answered();
    var latest = new HashMap<String, RunRevision>();
    tables().forEach((id, table) -> latest.put(id, table.revision()));
    sequences = new Sequences(latest);
  }

  /**
   * Commits all that waits, or throws {@link IllegalStateException} if the job has to start again.
   */
  void commit() {
    var batch = new ArrayList<>(uncommitted);
    uncommitted.clear();
    batch.removeIf(item -> item instanceof Answer answer && fenced.contains(answer.origin()));
    for (Transactional item : batch) {
      if (item instanceof Publication next
          && omission != Omission.CHECKING_THE_SEQUENCE
          && omission != Omission.READING_THE_TABLES) {
        sequences.advance(next.revision());
      }
    }
    committed.addAll(batch);
  }

  /** Takes one random step, and returns false if there was none but the clock's. */
  boolean step(long now) {
    var steps = new ArrayList<Runnable>();
    when(
        requestsAt < broker.requests.size(),
        steps,
        () -> planner.accept(broker.requests.get(requestsAt++)));
    when(!reading.isEmpty(), steps, () -> reading.remove().run());
    when(!planned.isEmpty(), steps, () -> arbiter.accept(planned.remove(), now));
    when(!bursts.isEmpty(), steps, () -> arbiter.accept(bursts.remove(), now));
    when(!aside.isEmpty(), steps, () -> aside.remove().run());
    when(!unwritten.isEmpty(), steps, () -> broker.write(unwritten.remove()));
    when(
        spikesAt < broker.spikes.size(),
        steps,
        () ->
            pes.accept(
                (ToPe.Ordered)
                    ToPe.fromBytes(
                        ToPe.of(Feedback.decode(broker.spikes.get(spikesAt++).value()))
                            .toBytes())));
    when(scheduler.mayServe(), steps, this::serve);
    when(round != null, steps, round);
    when(
        !uncommitted.isEmpty() && (steps.isEmpty() || random.nextInt(4) == 0), steps, this::commit);
    if (!steps.isEmpty()) {
      steps.get(random.nextInt(steps.size())).run();
    }
    if (steps.isEmpty() || random.nextInt(10) == 0) {
      arbiter.tick();
    }
    if (random.nextInt(50) == 0) {
      committedAnswers()
          .filter(answer -> answer.content().topic() == Topic.RESULTS)
          .forEach(answered::add);
      planner.forgetEndedRuns();
    }
    arbiter.decide(now);
    return !steps.isEmpty() || !unwritten.isEmpty() || !uncommitted.isEmpty() || !aside.isEmpty();
  }

  private static void when(boolean possible, List<Runnable> steps, Runnable step) {
    if (possible) {
      steps.add(step);
    }
  }

  private void serve() {
    try {
      scheduler.serve(
          turn -> {
            pes.lend(turn)
                .ifPresent(
                    pe -> {
                      scheduler.lend(turn.key());
                      round = () -> finish(turn, pe);
                    });
            return 0;
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void finish(ToPe turn, StandingPe pe) {
    bursts.add(ToArbiter.fromBytes(new ToArbiter.Reported(pe.work()).toBytes()));
    round = null;
    scheduler.takeBack();
    pes.takeBack(turn, pe, 1);
  }

  boolean allRest() {
    arbiter.tick();
    return arbiter.totals().byName().get("restingRuns").get() == arbiter.size();
  }

  Checkpoint checkpoint(long now) {
    while (!planned.isEmpty()) {
      arbiter.accept(planned.remove(), now);
    }
    commit();
    return new Checkpoint(
        requestsAt,
        spikesAt,
        List.of(planner.saveIds()),
        List.of(planner.saveQueue()),
        arbiter.save().stream().map(ToArbiter::toBytes).toList());
  }
}
