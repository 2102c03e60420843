package org.neurosa;

import java.util.List;
import java.util.Set;

/**
 * A special ordered set (SOS). Of its variables, at most {@code type} may differ from 0, and those
 * must stand next to each other.
 *
 * @param type 1 or 2
 * @param variables in the order of their weights
 */
public record OrderedSet(String name, int type, List<Integer> variables) {
  public OrderedSet {
    variables = List.copyOf(variables);
    if (type != 1 && type != 2) {
      throw new InvalidInputException(
          "the set '" + name + "' has the type " + type + ". Use 1 or 2.");
    } else if (Set.copyOf(variables).size() < variables.size()) {
      throw new InvalidInputException("the set '" + name + "' has a variable twice. Drop one.");
    }
  }
}
