package org.neurosa.engine.standing;

/** The arbiter's word to one PE of a standing run. Each ends the task before it. */
public sealed interface Order {
  long token();

  int pe();

  /** Tells a PE to drop its task. */
  record Stop(long token, int pe) implements Order {}

  /**
   * One of the {@code count} pieces of a task's bytes.
   *
   * @param task the id that the PE's reports will carry
   */
  record Piece(long token, int pe, long task, int index, int count, byte[] bytes)
      implements Order {}
}
