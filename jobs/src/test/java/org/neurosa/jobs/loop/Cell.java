package org.neurosa.jobs.loop;

import org.apache.flink.api.common.state.ValueState;

/** The state of one key, without Flink. */
public final class Cell<T> implements ValueState<T> {
  private T value;

  public Cell(T value) {
    this.value = value;
  }

  public static PeSlot emptySlot() {
    return new PeSlot(new Cell<>(null), new Cell<>(null));
  }

  /** Returns what a cell holds, or null. */
  public static <T> T of(ValueState<T> state) {
    return ((Cell<T>) state).value;
  }

  @Override
  public T value() {
    return value;
  }

  @Override
  public void update(T next) {
    value = next;
  }

  @Override
  public void clear() {
    value = null;
  }
}
