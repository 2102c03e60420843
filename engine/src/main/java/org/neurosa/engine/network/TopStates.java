package org.neurosa.engine.network;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** The best distinct states seen so far. Of equal ones, the earlier comes first. */
public final class TopStates implements Stateful {
  private final int capacity;
  private final UnaryOperator<State> canonical;
  private final List<Entry> entries = new ArrayList<>();

  /** A state and its canonical form, both packed, since a thousand large ones may be kept. */
  private record Entry(byte[] state, byte[] canonical, Score score) {}

  public TopStates(int capacity) {
    this(capacity, state -> state);
  }

  /** Counts states as one if {@code canonical} gives the same for them. */
  public TopStates(int capacity, UnaryOperator<State> canonical) {
    this.capacity = capacity;
    this.canonical = canonical;
  }

  public int size() {
    return entries.size();
  }

  /** Returns the state of a rank, counted from 0. */
  public State state(int rank) {
    return State.read(new StateReader(entries.get(rank).state));
  }

  public List<State> states() {
    return IntStream.range(0, size()).mapToObj(this::state).toList();
  }

  /** Returns the best state that is not yet in {@code visited}, and notes it there. */
  public Optional<State> nextUnvisited(Set<ByteBuffer> visited) {
    for (int rank = 0; rank < size(); rank++) {
      if (visited.add(ByteBuffer.wrap(entries.get(rank).canonical))) {
        return Optional.of(state(rank));
      }
    }
    return Optional.empty();
  }

  public boolean isWanted() {
    return capacity > 0;
  }

  /** Returns whether a new state with this score would be kept. */
  public boolean admits(Score score) {
    return size() < capacity || (capacity > 0 && score.beats(entries.get(capacity - 1).score));
  }

  /** Keeps a copy of a state if it is new and among the best, and says whether it did. */
  public boolean offer(State state, Score score) {
    if (!admits(score)) {
      return false;
    }
    State form = canonical.apply(state);
    byte[] key = pack(form);
    if (entries.stream().anyMatch(other -> Arrays.equals(key, other.canonical))) {
      return false;
    }
    int at = size();
    while (at > 0 && score.beats(entries.get(at - 1).score)) {
      at--;
    }
    entries.add(at, new Entry(form.equals(state) ? key : pack(state), key, score));
    if (size() > capacity) {
      entries.remove(capacity);
    }
    return true;
  }

  private static byte[] pack(State state) {
    return state.write(new StateWriter()).toBytes();
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(size());
    for (int rank = 0; rank < size(); rank++) {
      entries.get(rank).score.write(state(rank).write(out));
    }
  }

  @Override
  public void load(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      offer(State.read(in), in.version() == 1 ? Score.feasible(in.getDouble()) : Score.read(in));
    }
  }
}
