package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import org.neurosa.Option;
import org.neurosa.ProblemBuilder;
import org.neurosa.SizeLimits;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Rows;

/** A file's variables: either a range that a header declares, or labels as they turn up. */
final class Variables {
  private static final int BYTES_A_LABEL = 200;

  private final Input input;
  private final LabelIndex labels = new LabelIndex();
  private List<String> newNames = List.of();

  /** Numeric labels skip the index. An entry is a variable plus one, or 0 for none. */
  private int[] byNumber = new int[0];

  private int count;
  private int base = -1;
  private int headerLine;
  private boolean sorted;

  Variables(Input input) {
    this.input = input;
  }

  /** Declares numbered variables, and checks the size that the header claims. */
  void declare(long variables, long terms, int usualBase, int line) {
    input.checkSize(variables, terms, line);
    Integer chosen = input.options().indexBase();
    count = (int) variables;
    base = chosen == null ? usualBase : chosen;
    headerLine = line;
    if (base == 0) {
      checkLabelHeap(line);
    }
  }

  boolean isNumbered() {
    return base >= 0;
  }

  int count() {
    return count;
  }

  /** Returns the declared variable that a cell names. */
  int numbered(Rows row, int cell) {
    int digits = row.digits(cell);
    long number = digits >= 0 ? digits : row.natural(cell, "a vertex number");
    if (number < base || number - base >= count) {
      int other = 1 - base;
      boolean offByOne = number == (base == 1 ? 0 : count);
      throw row.error(
          "vertex "
              + row.text(cell)
              + " is outside "
              + base
              + ".."
              + (base + count - 1)
              + ", the range that the header on line "
              + headerLine
              + " declares. "
              + (offByOne
                  ? "If the vertices are numbered from "
                      + other
                      + ", pass "
                      + Option.INDEX_BASE.mention(other)
                      + "."
                  : "Correct the line or the header."));
    }
    return (int) (number - base);
  }

  /** Returns the variable with this label, adding it if it is new. */
  int labelled(String label, int line) {
    int known = labels.find(label);
    if (known != LabelIndex.ABSENT) {
      return known;
    }
    checkLength(label, line);
    grow(line);
    return labels.index(label);
  }

  void checkLength(String label, int line) {
    if (label.length() > FileLimits.LABEL_CHARACTERS) {
      throw input
          .source()
          .error(
              line,
              "the label "
                  + Quote.of(label)
                  + " is past the limit of "
                  + FileLimits.LABEL_CHARACTERS
                  + " characters. Shorten it, or look for a stray quote.");
    }
  }

  /** The same for a label that is a number. A reader uses this for all of those, or for none. */
  int labelled(int number, int line) {
    int reach = input.source().bytes().length / 4;
    if (number >= reach) {
      return labelled(Integer.toString(number), line);
    }
    if (number >= byNumber.length) {
      byNumber = Arrays.copyOf(byNumber, (int) Math.min(reach, 2L * number + 16));
    }
    if (byNumber[number] == 0) {
      grow(line);
      byNumber[number] = labels.append(Integer.toString(number)) + 1;
    }
    return byNumber[number] - 1;
  }

  /** Adds a variable whose label has to be new. */
  int addNew(String label, int line) {
    if (has(label)) {
      throw input
          .source()
          .error(line, "the label " + Quote.of(label) + " occurs twice. Rename one of them.");
    }
    return labelled(label, line);
  }

  boolean has(String label) {
    int number = Numbers.digits(label);
    return labels.find(label) != LabelIndex.ABSENT
        || (number >= 0 && number < byNumber.length && byNumber[number] > 0);
  }

  String label(int variable) {
    if (!newNames.isEmpty()) {
      return newNames.get(variable);
    }
    return isNumbered() ? Integer.toString(base + variable) : labels.get(variable);
  }

  /** Gives every variable a new label for the result, unless one is empty or occurs twice. */
  void renameIfDistinct(List<String> names, Diagnostics diagnostics) {
    var seen = new HashSet<String>();
    int odd = 0;
    while (odd < names.size() && !names.get(odd).isEmpty() && seen.add(names.get(odd))) {
      odd++;
    }
    if (odd == names.size()) {
      newNames = names;
    } else if (!names.stream().allMatch(String::isEmpty)) {
      String cause = names.get(odd).isEmpty() ? "has none" : "repeats " + Quote.of(names.get(odd));
      diagnostics.warn(
          "the variables go by their ids and not by their labels, since node %s %s."
              .formatted(Quote.of(label(odd)), cause));
    }
  }

  /** Asks for numeric order, if all labels turn out to be numbers. */
  void sortIfNumeric() {
    sorted = true;
  }

  /** Adds the variables to a problem, and returns the position that each has there. */
  int[] addTo(ProblemBuilder builder) {
    int[] position = new int[count];
    if (base == 1 && newNames.isEmpty()) {
      builder.variables(count);
      Arrays.setAll(position, variable -> variable);
      return position;
    }

    for (int variable : order()) {
      position[variable] = builder.variable(label(variable));
    }
    return position;
  }

  private int[] order() {
    int[] order = new int[count];
    Arrays.setAll(order, variable -> variable);
    if (!sorted) {
      return order;
    }
    long[] keys = new long[count];
    for (int variable = 0; variable < count; variable++) {
      keys[variable] = (long) Numbers.digits(labels.get(variable)) << 32 | variable;
    }
    Arrays.sort(keys);
    if (count > 0 && keys[0] >= 0) {
      Arrays.setAll(order, i -> (int) keys[i]);
    }
    return order;
  }

  private void grow(int line) {
    input.checkGrowth(count + 1L, 0, line);
    if ((count & 0xFFFF) == 0xFFFF) {
      checkLabelHeap(line);
    }
    count++;
  }

  private void checkLabelHeap(int line) {
    long bytes = (long) BYTES_A_LABEL * count;
    input.source().check(line, "", () -> SizeLimits.checkHeap(bytes, "holding the labels"));
  }
}
