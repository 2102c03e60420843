package org.neurosa.engine.formulation;

/**
 * A kind of problem's score as a sum over pairs, and over the sets of variables that share a value.
 * A standing run follows a move or a change with it, without scoring the whole problem.
 */
public enum PairRule {
  /** A pair adds its weight times both values. */
  PRODUCT {
    @Override
    public double objective(double a, double b) {
      return a * b;
    }
  },
  /** A pair adds its weight if its values differ. */
  CUT {
    @Override
    public double objective(double a, double b) {
      return a == b ? 0 : 1;
    }
  },
  /** A pair may not have both ends at 1. */
  INDEPENDENT {
    @Override
    public int conflicts(double a, double b) {
      return (int) (a * b);
    }

    @Override
    public String conflictName(String a, String b) {
      return "vertices " + a + " and " + b + " are both in the set and share an edge";
    }
  },
  /** Any two variables at 1 are in conflict, and their pair takes that back. */
  COMPLETE {
    @Override
    public int conflicts(double a, double b) {
      return (int) -(a * b);
    }

    @Override
    public String conflictName(String a, String b) {
      return "vertices " + a + " and " + b + " are both in the set and share no edge";
    }

    @Override
    public long conflictsOfJoining(int value, int others) {
      return (long) value * others;
    }
  },
  /** A pair may not share a value, and each value in use counts. */
  COLOURS {
    @Override
    public int conflicts(double a, double b) {
      return a == b ? 1 : 0;
    }

    @Override
    public int objectiveOfJoining(int others) {
      return others == 0 ? 1 : 0;
    }
  };

  /** Returns what a pair of weight 1 adds to the objective. */
  public double objective(double a, double b) {
    return 0;
  }

  /** Returns what a pair adds to the violation. */
  public int conflicts(double a, double b) {
    return 0;
  }

  /** Returns what users call the conflict of two variables with these labels. */
  public String conflictName(String a, String b) {
    return "edge " + a + " " + b;
  }

  /** Returns what a variable adds to the objective when so many others have its value. */
  public int objectiveOfJoining(int others) {
    return 0;
  }

  /** Returns what a variable adds to the violation when so many others have its value. */
  public long conflictsOfJoining(int value, int others) {
    return 0;
  }

  /** Returns whether values only name groups, so that renaming them changes no score. */
  public boolean hasGroups() {
    return this == CUT || this == COLOURS;
  }
}
