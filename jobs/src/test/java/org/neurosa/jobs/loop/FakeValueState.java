package org.neurosa.jobs.loop;

import org.apache.flink.api.common.state.ValueState;

/** The state of one key, without Flink. */
public final class FakeValueState<T> implements ValueState<T> {
  private T value;

  public FakeValueState(T value) {
    this.value = value;
  }

  public static PeSlot emptySlot() {
    return new PeSlot(new FakeValueState<>(null), new FakeValueState<>(null));
  }

  /** Returns what a cell holds, or null. */
  public static <T> T of(ValueState<T> state) {
    return ((FakeValueState<T>) state).value;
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
