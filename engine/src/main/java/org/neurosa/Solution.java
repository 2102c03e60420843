package org.neurosa;

import java.util.List;

/**
 * An answer and its objective. {@code assignment} and {@code values} are as in a {@link Result}.
 */
public record Solution(double objective, String assignment, List<Double> values) {
  public Solution {
    values = List.copyOf(values);
  }
}
