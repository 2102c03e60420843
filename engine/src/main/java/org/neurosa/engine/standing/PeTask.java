package org.neurosa.engine.standing;

import java.util.List;
import org.neurosa.engine.standing.Report.Outcome;

/** The task that a {@link Dispatcher} last gave to one PE, and how it has gone. */
final class PeTask {
  long task;
  long revision = -1;
  List<String> labels = List.of();
  boolean whole;
  boolean countsMoves;
  boolean surveys;
  int level = Dispatcher.TOP_LEVEL;

  /** How many rounds it gets even if the problem changes meanwhile. */
  int owed;

  /** How many rounds it gets if the problem stays as it is. */
  int length;

  long visits;
  long nextAt = Long.MIN_VALUE;

  int rounds;
  Outcome outcome = Outcome.SPENT;
  long heardAt;
  int silences;
  int tasksInFlow;
}
