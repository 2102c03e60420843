package org.neurosa.formats.reader;

import java.util.Arrays;
import org.neurosa.formats.text.Quote;

/** Finds typing errors in a list that declares no vertices, where each one makes a new vertex. */
final class SimilarLabels {
  private SimilarLabels() {}

  /** Sorts hashes, which takes 8 bytes a label where a map of strings would take 100. */
  static void warn(Variables variables, Diagnostics diagnostics) {
    long[] keys = new long[variables.count()];
    int size = 0;
    for (int variable = 0; variable < keys.length; variable++) {
      String label = variables.label(variable);
      if (label.startsWith("(") ? !label.contains(")") : isClosedOnly(label)) {
        diagnostics.warnOnce(
            ("the label %s has half a pair of brackets. Put quotes around a label that"
                    + " holds a separator.")
                .formatted(Quote.of(label)),
            "labels with a lone bracket");
      }
      if (!isWholeNumber(label)) {
        keys[size++] = (long) folded(label).hashCode() << 32 | variable;
      }
    }
    Arrays.sort(keys, 0, size);
    for (int i = 1; i < size; i++) {
      if (keys[i] >> 32 == keys[i - 1] >> 32) {
        String one = variables.label((int) keys[i - 1]);
        String other = variables.label((int) keys[i]);
        if (folded(one).equals(folded(other))) {
          diagnostics.warnOnce(
              "%s and %s are two vertices. If they are one, spell them alike."
                  .formatted(Quote.of(one), Quote.of(other)),
              "such pairs");
        }
      }
    }
  }

  private static boolean isClosedOnly(String label) {
    return label.endsWith(")") && !label.contains("(");
  }

  private static boolean isWholeNumber(String label) {
    for (int i = 0; i < label.length(); i++) {
      if (!Character.isDigit(label.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** Drops case, and the spaces, invisible marks and full stops that do not precede a digit. */
  private static String folded(String label) {
    var folded = new StringBuilder(label.length());
    for (int i = 0; i < label.length(); i++) {
      char c = label.charAt(i);
      boolean minor =
          c == '.' || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
      if (!minor || (i + 1 < label.length() && Character.isDigit(label.charAt(i + 1)))) {
        folded.append(Character.toLowerCase(c));
      }
    }
    return folded.toString();
  }
}
