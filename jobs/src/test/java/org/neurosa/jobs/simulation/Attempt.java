package org.neurosa.jobs.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.Aside;
import org.neurosa.jobs.loop.FakeValueState;
import org.neurosa.jobs.loop.OpenRuns;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.PeState;
import org.neurosa.jobs.loop.PlanPieces;
import org.neurosa.jobs.loop.Publisher;
import org.neurosa.jobs.loop.RequestHandler;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;
import org.neurosa.jobs.loop.Workers;
import org.neurosa.schemas.RecordEncoding;

/**
 * The job from one start to the next crash: the real request handler, PEs and open runs, joined by
 * edges that keep their own order and no other. A crash loses whatever is on an edge or in a
 * producer.
 */
final class Attempt {
  /** All state as bytes, and where the sources go on. */
  record Checkpoint(
      int requestsAt,
      int spikesAt,
      List<byte[]> ids,
      List<byte[]> parts,
      List<byte[]> queue,
      Map<PeKey, SavedPe> pes,
      List<byte[]> runs,
      List<byte[]> messages) {
    static final Checkpoint NONE =
        new Checkpoint(0, 0, List.of(), List.of(), List.of(), Map.of(), List.of(), List.of());
  }

  /** What all attempts of a history share. */
  record World(
      Broker broker,
      JobSettings settings,
      Flaw flaw,
      Random random,
      WorkCache cache,
      List<ReferenceRun> pool) {
    /** A run's seed is its place in the pool. Only a flaw lets one with another seed start. */
    ReferenceRun reference(long seed) {
      return pool.get((int) Math.max(0, seed));
    }
  }

  record SavedPe(byte[] plan, byte[] element, long expected) {}

  private record Edge<T>(Queue<T> queue, Consumer<T> receiver) {
    void add(T message) {
      queue.add(message);
    }

    void deliver() {
      receiver.accept(queue.remove());
    }
  }

  private final Broker broker;
  private final Flaw flaw;
  private final Random random;
  private final World world;
  private final List<Edge<?>> edges = new ArrayList<>();
  private final List<Edge<ToPe>> plansToPes = new ArrayList<>();
  private final List<Edge<ToPe>> grantsToPes = new ArrayList<>();
  private final Edge<ToArbiter> handlerToArbiter = edge(this::arbitrate);
  private final Edge<ToArbiter> shortcut = edge(this::arbitrate);
  private final Edge<Answer> answerSink;
  private final Edge<Outgoing> sink;

  /** The edges that a checkpoint does not wait for. */
  private final Set<Edge<?>> skipped = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Set<String> written = new HashSet<>();
  private final Map<PeKey, PeSlot> slots = new HashMap<>();
  private final Map<PeKey, Long> expected = new HashMap<>();
  private final Set<Long> planned = new HashSet<>();
  private final RequestHandler handler;
  private final Answered answered;
  private final OpenRuns arbiter;
  private int requestsAt;
  private int spikesAt;
  private long now;
  private boolean resuming = true;

  Attempt(World world, Checkpoint from, long now) {
    broker = world.broker();
    flaw = world.flaw();
    random = world.random();
    this.world = world;
    this.now = now;
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      Edge<ToArbiter> bursts = edge(this::arbitrate);
      Edge<ToPe> waitingAtThePe = edge(input -> work(input, bursts));
      skipped.add(waitingAtThePe);
      var pieces = new PlanPieces();
      plansToPes.add(edge(sent -> pieces.pass(sent).ifPresent(input -> work(input, bursts))));
      grantsToPes.add(edge(waitingAtThePe::add));
    }
    answered = flaw == Flaw.COMMITTED_ANSWERS_ARE_NOT_READ ? new Answered() : broker.answered();
    answerSink =
        edge(
            answer -> {
              if (!answered.contains(answer.origin())) {
                broker.answers.add(answer);
              }
            });
    if (flaw == Flaw.CHECKPOINT_DOES_NOT_WAIT_FOR_ANSWERS) {
      skipped.add(answerSink);
    }
    sink = edge(broker::write);
    long attempt = random.nextLong();
    handler =
        new RequestHandler(
            world.settings().forRequests(),
            new RequestHandler.Topics(answered, broker, Broker.WIRE),
            flaw == Flaw.MEMORY_REPORTS_OF_EARLIER_ATTEMPTS_COUNT ? 0 : attempt,
            new Workers(worker()::add, worker()::add, worker()::add),
            this::leaveHandler,
            plan -> route(plan, plansToPes));
    Edge<Runnable> away = worker();
    Edge<Runnable> back = worker();
    arbiter =
        new OpenRuns(
            new Publisher(
                RecordEncoding.JSON, this::leaveArbiter, answer -> answerSink.add((Answer) answer)),
            new Aside(
                task ->
                    away.add(
                        () -> {
                          task.run();
                          back.add(this::takeBack);
                        }),
                random.nextBoolean() ? 0 : Long.MAX_VALUE));
    restore(from);
    boolean forgetful = flaw == Flaw.SNAPSHOTS_ARE_NOT_READ_BACK;
    arbiter.resume(answered, forgetful ? new BestSnapshots() : broker.bestSnapshots(), now);
    resuming = false;
  }

  private void takeBack() {
    arbiter.decide(now);
  }

  /** Returns the way to or from another thread, whose work a checkpoint does not wait for. */
  private Edge<Runnable> worker() {
    Edge<Runnable> worker = edge(Runnable::run);
    skipped.add(worker);
    return worker;
  }

  private void restore(Checkpoint from) {
    boolean latest =
        flaw == Flaw.SOURCES_START_AT_THE_LATEST_OFFSET && from.equals(Checkpoint.NONE);
    requestsAt = latest ? broker.requests.size() : from.requestsAt();
    spikesAt = Math.max(broker.firstSpikes, latest ? broker.spikes.size() : from.spikesAt());
    handler.restore(
        flaw == Flaw.HANDLER_FORGETS_ITS_IDS ? List.of() : from.ids(),
        from.parts().stream().map(Part::fromBytes).toList(),
        flaw == Flaw.HANDLER_FORGETS_ITS_QUEUE ? List.of() : from.queue());
    handler.resume();
    from.pes()
        .forEach(
            (key, pe) -> {
              var plan = new FakeValueState<>(PePlan.fromBytes(pe.plan()));
              slots.put(
                  key, new PeSlot(plan, new FakeValueState<>(PeState.fromBytes(pe.element()))));
              expected.put(key, pe.expected());
            });
    List<ToArbiter> messages =
        from.messages().stream()
            .map(ToArbiter::fromBytes)
            .filter(
                m ->
                    flaw != Flaw.CHECKPOINT_LACKS_THE_BURSTS_THAT_WAIT
                        || !(m instanceof ToArbiter.Fired))
            .toList();
    messages.stream()
        .filter(ToArbiter.Planned.class::isInstance)
        .forEach(plan -> planned.add(((ToArbiter.Planned) plan).token()));
    arbiter.restore(from.runs(), messages, now);
  }

  /** Takes one random step, and returns false if there is none to take. */
  boolean step() {
    List<Runnable> steps = deliveries(Set.of());
    if (requestsAt < broker.requests.size()) {
      steps.add(() -> handler.accept(broker.requests.get(requestsAt++)));
    }
    if (spikesAt < broker.spikes.size()) {
      steps.add(() -> readGrant(broker.spikes.get(spikesAt++)));
    }
    return runAny(steps);
  }

  private void readGrant(Outgoing record) {
    Optional<Feedback> spikes =
        flaw == Flaw.PE_OBEYS_ANOTHER_ENGINE
            ? Optional.of(Spikes.decode(record.value()))
            : Feedback.ofThisEngine(
                record.value(), name -> record.headers().getOrDefault(name, ""));
    spikes.ifPresent(grant -> route(ToPe.of(grant), grantsToPes));
  }

  int waitingRuns() {
    return handler.waitingRuns();
  }

  /** Returns the seed of each run that holds memory at some PE. */
  Collection<Long> seedsAtThePes() {
    var seeds = new HashMap<Long, Long>();
    for (PeSlot slot : slots.values()) {
      PePlan plan = FakeValueState.of(slot.plan());
      if (plan != null) {
        seeds.put(plan.token(), plan.seed());
      }
    }
    return seeds.values();
  }

  void tick(long nowMillis) {
    now = nowMillis;
    if (random.nextInt(8) == 0) {
      broker.answers.forEach(answered::add);
      handler.forgetEndedRuns();
    }
    handler.tick(now);
    arbiter.tick(now);
  }

  /** Takes an aligned checkpoint: all that the sources have read reaches its operator first. */
  Checkpoint checkpoint() {
    boolean busy = true;
    while (busy) {
      busy = runAny(deliveries(skipped));
    }
    var pes = new HashMap<PeKey, SavedPe>();
    slots.forEach(
        (key, slot) -> {
          PeState element = FakeValueState.of(slot.element());
          if (element != null) {
            byte[] plan = FakeValueState.of(slot.plan()).toBytes();
            pes.put(key, new SavedPe(plan, element.toBytes(), expected.get(key)));
          }
        });
    OpenRuns.Saved saved = arbiter.save();
    return new Checkpoint(
        requestsAt,
        spikesAt,
        List.of(handler.saveIds()),
        handler.saveParts().stream().map(Part::toBytes).toList(),
        List.of(handler.saveQueue()),
        pes,
        saved.runs(),
        saved.messages().stream().map(ToArbiter::toBytes).toList());
  }

  private List<Runnable> deliveries(Set<Edge<?>> except) {
    var steps = new ArrayList<Runnable>();
    for (Edge<?> edge : edges) {
      if (!edge.queue().isEmpty() && (except.isEmpty() || !except.contains(edge))) {
        steps.add(edge::deliver);
      }
    }
    return steps;
  }

  private boolean runAny(List<Runnable> steps) {
    if (!steps.isEmpty()) {
      steps.get(random.nextInt(steps.size())).run();
    }
    return !steps.isEmpty();
  }

  private <T> Edge<T> edge(Consumer<T> receiver) {
    var edge = new Edge<>(new ArrayDeque<T>(), receiver);
    edges.add(edge);
    return edge;
  }

  private void leaveHandler(ToArbiter message) {
    if (flaw == Flaw.CANCEL_OVERTAKES_THE_PLAN && message instanceof ToArbiter.Cancelled) {
      shortcut.add(message);
    } else if (flaw == Flaw.PARTS_EXPIRE_BY_THE_LOCAL_CLOCK
        && message instanceof ToArbiter.Overdue due) {
      handler.accept(Broker.whole(new Command.Expire(due.upload()).encode(RecordEncoding.JSON)));
    } else {
      handlerToArbiter.add(ToArbiter.fromBytes(message.toBytes()));
    }
  }

  private void leaveArbiter(Outgoing record) {
    if (record.topic() != Topic.SPIKES) {
      sink.add(record);
    } else if (resuming && flaw == Flaw.REPEATED_GRANTS_LACK_THEIR_SPIKES) {
      Spikes spikes = Spikes.decode(record.value());
      Grant bare = altered(spikes.grant(), spikes.grant().number(), new int[0], new int[0]);
      byte[] value = new Spikes(spikes.id(), spikes.pes(), bare).encode();
      sink.add(new Outgoing(Topic.SPIKES, record.key(), value, record.headers()));
    } else if (flaw == Flaw.LOST_GRANTS_ARE_NOT_REPEATED
        ? written.add(Arrays.toString(record.value()))
        : !(resuming && flaw == Flaw.OUTSTANDING_GRANTS_ARE_NOT_REPEATED)) {
      sink.add(record);
    }
  }

  private static Grant altered(Grant g, long number, int[] on, int[] off) {
    return new Grant(
        g.token(),
        g.pe(),
        number,
        g.round(),
        on,
        off,
        g.control(),
        g.end(),
        g.variables(),
        g.values());
  }

  private static void route(ToPe input, List<Edge<ToPe>> subtasks) {
    subtasks.get(input.key().hashCode() % subtasks.size()).add(ToPe.fromBytes(input.toBytes()));
  }

  private void work(ToPe input, Edge<ToArbiter> out) {
    PeKey key = input.key();
    try {
      PeSlot slot = slots.computeIfAbsent(key, k -> FakeValueState.emptySlot());
      Burst burst = world.cache().accept(slot, spoil(input)).orElse(null);
      if (burst != null && !slot.isEmpty()) {
        PePlan plan = slot.plan().value();
        world.reference(plan.seed()).checkPe(plan, burst.round(), slot.element().value().toBytes());
      }
      if (burst != null && (burst.end() == null || flaw != Flaw.PE_OBEYS_END_IN_SILENCE)) {
        expected.put(key, burst.round() + 1);
        out.add(ToArbiter.fromBytes(new ToArbiter.Fired(burst).toBytes()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives a grant the number that its PE expects, which switches off the PE's own check. */
  private ToPe spoil(ToPe input) {
    if (input instanceof ToPe.Granted granted) {
      Grant g = granted.grant();
      if (flaw == (g.end() == null ? Flaw.PE_TAKES_ANY_GRANT : Flaw.PE_OBEYS_ANY_END)) {
        long number = expected.getOrDefault(input.key(), 0L);
        return new ToPe.Granted(granted.pes(), altered(g, number, g.on(), g.off()));
      }
    }
    return input;
  }

  private void arbitrate(ToArbiter message) {
    if (message instanceof ToArbiter.Planned plan) {
      planned.add(plan.token());
    } else if (flaw == Flaw.ARBITER_DROPS_BURSTS_BEFORE_THE_PLAN
        && message instanceof ToArbiter.Fired fired
        && !planned.contains(fired.burst().token())) {
      return;
    }
    arbiter.accept(message, now);
  }
}
