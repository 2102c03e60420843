package org.neurosa;

import java.util.List;

/**
 * Values for variables, which can be matched to a problem by name.
 *
 * @param bits one character a variable, {@code 0} or {@code 1}; or empty if there are values
 * @param labels the variables' names, or none for 1 to n
 * @param values one number a variable; or empty if there are bits
 */
public record Assignment(String bits, List<String> labels, List<Double> values) {
  public Assignment {
    labels = List.copyOf(labels);
    values = List.copyOf(values);
    int size = values.isEmpty() ? bits.length() : values.size();
    if (!bits.chars().allMatch(c -> c == '0' || c == '1')) {
      throw new InvalidInputException("an assignment may hold only the characters 0 and 1.");
    }
    if (!labels.isEmpty() && labels.size() != size) {
      throw new InvalidInputException(
          "the assignment has "
              + size
              + " values but "
              + labels.size()
              + " labels. Give one label a value, or none.");
    }
  }

  /** Takes the answer of an earlier run. */
  public static Assignment of(Result result) {
    return new Assignment(result.assignment(), result.labels(), result.values());
  }

  /** Returns the number of variables. */
  public int size() {
    return values.isEmpty() ? bits.length() : values.size();
  }

  /** Returns the name of the variable at {@code position}. */
  public String label(int position) {
    return labels.isEmpty() ? Integer.toString(position + 1) : labels.get(position);
  }
}
