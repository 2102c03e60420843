package org.neurosa.jobs.loop;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The commands that wait for their verdict. Those of one id take their turns in the order of the
 * log, and none waits for a command of another id, except for a worker.
 */
final class Backlog {
  private final Workers workers;
  private final BiFunction<String, Arrival, Turn> turnOf;
  private final Map<String, ArrayDeque<Arrival>> byId = new LinkedHashMap<>();

  /** The ids whose turn a worker has. */
  private final Set<String> busy = new HashSet<>();

  /** The steps that have to come before the verdict of a busy id. */
  private final Map<String, BooleanSupplier> preludes = new HashMap<>();

  private long smallBytes;
  private long largeBytes;

  /** Where a turn's work is done. */
  enum Place {
    HOME,
    LIGHT,
    HEAVY
  }

  /** Work that touches no state. It returns its verdict, which the planner's thread carries out. */
  interface Work {
    /** Throws {@link TooHeavy} if it is in the light place, and would hold that up. */
    Runnable decide(Place place);
  }

  record Turn(Place place, Work work) {}

  /** Sends work on to the heavy worker. */
  static final class TooHeavy extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** {@code turnOf} is called when all earlier commands of an id have had their verdict. */
  Backlog(Workers workers, BiFunction<String, Arrival, Turn> turnOf) {
    this.workers = workers;
    this.turnOf = turnOf;
  }

  void add(String id, Arrival arrival) {
    keep(id, arrival);
    advance(id);
  }

  private void keep(String id, Arrival arrival) {
    byId.computeIfAbsent(id, unused -> new ArrayDeque<>()).add(arrival);
    count(arrival, 1);
  }

  private void count(Arrival arrival, int sign) {
    if (arrival.isSmall()) {
      smallBytes += sign * arrival.heldBytes();
    } else {
      largeBytes += sign * arrival.heldBytes();
    }
  }

  private void advance(String id) {
    while (!busy.contains(id) && byId.containsKey(id)) {
      Turn turn = turnOf.apply(id, byId.get(id).element());
      if (turn.place() == Place.HOME) {
        Runnable verdict = turn.work().decide(Place.HOME);
        dropFirst(id);
        verdict.run();
      } else {
        occupy(id, turn, () -> dropFirst(id));
      }
    }
  }

  private void dropFirst(String id) {
    ArrayDeque<Arrival> waiting = Objects.requireNonNull(byId.get(id));
    count(waiting.remove(), -1);
    if (waiting.isEmpty()) {
      byId.remove(id);
    }
  }

  /**
   * Gives an id that is not {@link #isBusy} a turn that is no command, and that no checkpoint
   * holds.
   */
  void occupy(String id, Turn turn, Runnable beforeVerdict) {
    busy.add(id);
    hand(
        turn.place(),
        turn.work(),
        verdict ->
            conclude(
                id,
                () -> {
                  beforeVerdict.run();
                  busy.remove(id);
                  verdict.run();
                  advance(id);
                }));
  }

  /**
   * Lets the work on an id's turn have the planner's thread repeat a step before the verdict, for
   * as long as it returns true. Other work goes on in between, so the step must change no state.
   */
  void precede(String id, BooleanSupplier step) {
    workers.home().execute(() -> preludes.put(id, step));
  }

  private void conclude(String id, Runnable verdict) {
    if (preludes.getOrDefault(id, () -> false).getAsBoolean()) {
      workers.home().execute(() -> conclude(id, verdict));
    } else {
      preludes.remove(id);
      verdict.run();
    }
  }

  private void hand(Place place, Work work, Consumer<Runnable> then) {
    (place == Place.HEAVY ? workers.heavy() : workers.light())
        .execute(
            () -> {
              Runnable next;
              try {
                Runnable verdict = work.decide(place);
                next = () -> then.accept(verdict);
              } catch (TooHeavy e) {
                next = () -> hand(Place.HEAVY, work, then);
              } catch (RuntimeException | Error failure) {
                next =
                    () -> {
                      throw failure;
                    };
              }
              workers.home().execute(next);
            });
  }

  boolean isBusy(String id) {
    return busy.contains(id);
  }

  /** Returns what the commands hold that cannot be let go. */
  long smallBytes() {
    return smallBytes;
  }

  long largeBytes() {
    return largeBytes;
  }

  Stream<Arrival> arrivals() {
    return byId.values().stream().flatMap(ArrayDeque::stream);
  }

  void save(StateWriter out) {
    out.putInt(byId.values().stream().mapToInt(ArrayDeque::size).sum());
    byId.forEach((id, waiting) -> waiting.forEach(arrival -> arrival.write(out.putString(id))));
  }

  /** Takes back what {@link #save} wrote. Its turns begin with {@link #resume}. */
  void load(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      keep(in.getString(), Arrival.read(in));
    }
  }

  void resume() {
    List.copyOf(byId.keySet()).forEach(this::advance);
  }
}
