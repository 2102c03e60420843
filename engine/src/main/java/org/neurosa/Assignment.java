package org.neurosa;

import java.util.List;

/**
 * Values for variables, which can be matched to a problem by name.
 *
 * @param bits one character a variable, {@code 0} or {@code 1}
 * @param labels the variables' names, or none for 1 to n
 */
public record Assignment(String bits, List<String> labels) {
  public Assignment {
    labels = List.copyOf(labels);
    if (!bits.chars().allMatch(c -> c == '0' || c == '1')) {
      throw new InvalidInputException("an assignment may hold only the characters 0 and 1.");
    }
    if (!labels.isEmpty() && labels.size() != bits.length()) {
      throw new InvalidInputException(
          "the assignment has "
              + bits.length()
              + " values but "
              + labels.size()
              + " labels. Give one label a value, or none.");
    }
  }

  /** Returns the name of the variable at {@code position}. */
  public String label(int position) {
    return labels.isEmpty() ? Integer.toString(position + 1) : labels.get(position);
  }
}
