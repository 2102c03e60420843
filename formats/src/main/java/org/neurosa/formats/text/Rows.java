package org.neurosa.formats.text;

import org.neurosa.InvalidInputException;

/** A cursor over the rows of a file that hold something. Cells are counted from 0. */
public abstract sealed class Rows permits Lines, CsvRows {
  final Source source;
  private final DecimalMarks marks;

  Rows(Source source) {
    this.source = source;
    this.marks = new DecimalMarks(source);
  }

  /** Moves to the next row, past blank lines and comments. */
  public final boolean next() {
    if (advance()) {
      return true;
    }
    marks.finish();
    return false;
  }

  /** Returns the row's line, or after the last row the file's last line. */
  public abstract int line();

  public abstract int size();

  /** Returns a cell without the space around it; past the end of the row, an empty one. */
  public abstract String text(int cell);

  /** Returns a cell with the space that its quotes hold. */
  public String verbatim(int cell) {
    return text(cell);
  }

  /** Returns a cell's value, or NaN. */
  public abstract double number(int cell);

  /** Returns the value of a cell of up to nine digits with no leading zero, or else −1. */
  public abstract int digits(int cell);

  abstract boolean advance();

  abstract boolean contains(int cell, char mark);

  abstract boolean hasSemicolons();

  /** Returns a cell that has to be a number. */
  public final double value(int cell) {
    double value = number(cell);
    if (Double.isNaN(value)) {
      throw error(
          text(cell).isEmpty()
              ? "value " + (cell + 1) + " of this line is missing. Fill it in."
              : Quote.of(text(cell))
                  + " is not a finite number. Write one such as -1.5, with no unit and no mark"
                  + " for thousands.");
    }
    if (contains(cell, '.')) {
      marks.see('.', this, cell);
    } else if (contains(cell, ',')) {
      marks.see(',', this, cell);
    }
    return value;
  }

  /** Returns a cell that has to be a whole number from 0 up. */
  public final long natural(int cell, String what) {
    double value = number(cell);
    if (!Numbers.isNatural(value)) {
      String found = text(cell).isEmpty() ? "missing" : Quote.of(text(cell));
      throw error(what + " must be a whole number from 0 up, but it is " + found + ".");
    }
    return (long) value;
  }

  /** Returns whether the row holds numbers and nothing else. */
  public final boolean isNumeric() {
    for (int cell = 0; cell < size(); cell++) {
      if (Double.isNaN(number(cell))) {
        return false;
      }
    }
    return true;
  }

  public final InvalidInputException error(String cause) {
    return source.error(line(), cause);
  }
}
