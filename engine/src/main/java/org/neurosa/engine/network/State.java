package org.neurosa.engine.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A number for each variable of a problem. It is the variable's value, except that a spin of −1 is
 * 0. The arrays are open for speed, and never change.
 *
 * @param wholes the numbers that are ints, and 0 for the others
 * @param reals the other numbers, and 0 for the ints; or empty if there are no others
 */
public record State(int[] wholes, double[] reals) {
  private static final double[] NO_REALS = new double[0];

  /** The state of no variables, which stands where there is nothing to offer. */
  public static final State NONE = of(new int[0]);

  public static State of(int[] wholes) {
    return new State(wholes, NO_REALS);
  }

  public static State of(double[] numbers) {
    int[] wholes = new int[numbers.length];
    double[] reals = NO_REALS;
    for (int v = 0; v < numbers.length; v++) {
      if (numbers[v] == (int) numbers[v]) {
        wholes[v] = (int) numbers[v];
      } else {
        reals = reals.length > 0 ? reals : new double[numbers.length];
        reals[v] = numbers[v];
      }
    }
    return new State(wholes, reals);
  }

  public int size() {
    return wholes.length;
  }

  public boolean isEmpty() {
    return wholes.length == 0;
  }

  public double number(int variable) {
    return reals.length == 0 ? wholes[variable] : wholes[variable] + reals[variable];
  }

  public double[] numbers() {
    double[] numbers = new double[size()];
    for (int v = 0; v < numbers.length; v++) {
      numbers[v] = number(v);
    }
    return numbers;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof State state
        && Arrays.equals(wholes, state.wholes)
        && Arrays.equals(reals, state.reals);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(wholes) + Arrays.hashCode(reals);
  }

  public StateWriter write(StateWriter out) {
    int[] places = IntStream.range(0, reals.length).filter(v -> reals[v] != 0).toArray();
    return out.putState(wholes)
        .putInts(places)
        .putDoubles(Arrays.stream(places).mapToDouble(v -> reals[v]).toArray());
  }

  /** Versions 1 and 2 hold no reals. */
  public static State read(StateReader in) {
    int[] wholes = in.getState();
    if (in.version() < 3) {
      return of(wholes);
    }
    int[] places = in.getInts();
    double[] numbers = in.getDoubles();
    double[] reals = places.length == 0 ? NO_REALS : new double[wholes.length];
    for (int i = 0; i < places.length; i++) {
      reals[places[i]] = numbers[i];
    }
    return new State(wholes, reals);
  }
}
