package org.neurosa.jobs.loop;

import org.neurosa.connectors.Answered;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection;

/** Deals with the messages for standing runs that are unknown or have ended. */
final class Strays {
  private Strays() {}

  /** Answers a message that has no open run, and returns whether it was for a standing one. */
  static boolean refuse(ToArbiter message, StandingOutput.Context context) {
    Answered answered = context.answered();
    if (message instanceof ToArbiter.Changed change) {
      Origin origin = change.record().origin();
      if (!answered.contains(origin) && !answered.tookChange(change.id(), origin)) {
        StandingOutput.reject(
            change, change.fault().isEmpty() ? unknown(change.id()) : change.fault(), context);
      }
      return true;
    } else if (message instanceof ToArbiter.Exports export) {
      Origin origin = export.record().origin();
      if (!answered.contains(origin) && !answered.tookChange(export.id(), origin)) {
        var cause = new RejectedException(Rejection.Code.INVALID_CHANGE, unknown(export.id()));
        context
            .out()
            .answers()
            .accept(Rejections.of(export.record(), export.id(), cause, context.out().encoding()));
      }
      return true;
    }
    return message instanceof ToArbiter.Reported;
  }

  private static String unknown(String id) {
    return "no standing run has the id '"
        + id
        + "', or it has ended. Start one with \"standing\": true.";
  }
}
