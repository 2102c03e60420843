package org.neurosa.engine.standing;

import org.neurosa.InvalidInputException;
import org.neurosa.Status;
import org.neurosa.TooLargeException;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;
import org.neurosa.engine.strategy.Offer;
import org.neurosa.engine.strategy.Proof;

/**
 * What a PE says after a round of its task.
 *
 * @param offer the region's free variables in a new best state, and what is proven of the region
 * @param status of the best state, in the region
 * @param message why the task was refused or has failed
 */
public record Report(
    long token,
    int pe,
    long task,
    Activity activity,
    Offer offer,
    Status status,
    Outcome outcome,
    String message) {

  /** How a task stands. Unless it goes on, the PE has dropped it. */
  public enum Outcome {
    GOES_ON,
    /** More search is unlikely to help, or proven not to. */
    DONE,
    /** It has had all the rounds that a task may have. */
    SPENT,
    TOO_LARGE,
    /** The search cannot take the region for another reason than its size. */
    REFUSED,
    FAILED
  }

  static Report ended(long token, int pe, long task, Outcome outcome, String message) {
    return new Report(
        token,
        pe,
        task,
        Activity.NONE,
        Offer.of(State.NONE, Proof.NONE),
        Status.UNKNOWN,
        outcome,
        message);
  }

  static Report refused(long token, int pe, long task, InvalidInputException cause) {
    Outcome outcome = cause instanceof TooLargeException ? Outcome.TOO_LARGE : Outcome.REFUSED;
    return ended(token, pe, task, outcome, String.valueOf(cause.getMessage()));
  }

  public StateWriter write(StateWriter out) {
    activity.write(out.putLong(token).putInt(pe).putLong(task));
    return out.putBytes(offer.toBytes())
        .putInt(status.ordinal())
        .putInt(outcome.ordinal())
        .putString(message);
  }

  public static Report read(StateReader in) {
    return new Report(
        in.getLong(),
        in.getInt(),
        in.getLong(),
        Activity.read(in),
        Offer.fromBytes(in.getBytes()),
        Status.values()[in.getInt()],
        Outcome.values()[in.getInt()],
        in.getString());
  }
}
