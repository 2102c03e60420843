package org.neurosa.formats.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/** Rows of cells, whatever separates them, with a sample from which to work out their meaning. */
public final class Table {
  private static final int SAMPLE_ROWS = 300;
  private static final int SAMPLE_CELLS = 200_000;
  private static final char FIRST_ACCENT = 0x300;

  /** A row of the sample. */
  public record Row(int line, List<String> cells) {
    /** Returns a cell; past the end of the row, an empty one. */
    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the number of cells up to the last one that holds something. */
    public int used() {
      int used = cells.size();
      while (used > 0 && cells.get(used - 1).isEmpty()) {
        used--;
      }
      return used;
    }
  }

  private final Source source;
  private final char delimiter;
  private final boolean plainWords;
  private final List<Row> sample = new ArrayList<>();
  private byte[] text;
  private boolean quotes;
  private int lastCommentLikeRow;

  public Table(Source source) {
    this.source = source;
    var delimiters = new Delimiters(source);
    delimiter = delimiters.choose();
    plainWords = !isDelimited() && !delimiters.hasQuotedWords();
    text = source.bytes();
    if (!plainWords) {
      blankComments(isDelimited() ? delimiters.usualWidth(delimiter) : 0);
    }
    Rows rows = rows(0);
    int cells = 0;
    while (sample.size() < SAMPLE_ROWS && cells < SAMPLE_CELLS && rows.next()) {
      var row = new ArrayList<String>();
      for (int cell = 0; cell < rows.size(); cell++) {
        row.add(composed(rows.text(cell)));
      }
      sample.add(new Row(rows.line(), row));
      cells += row.size();
    }
  }

  /** Joins letters with their accents, which some systems store apart. */
  public static String composed(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) >= FIRST_ACCENT) {
        return Normalizer.normalize(cell, Normalizer.Form.NFC);
      }
    }
    return cell;
  }

  /** Returns whether a character, and not white space in general, separates the cells. */
  public boolean isDelimited() {
    return delimiter != Delimiters.BLANK;
  }

  /** Returns the first rows: all of a small table. */
  public List<Row> sample() {
    return sample;
  }

  /** Returns the commonest value of a measure among the sample's rows. */
  public int usual(ToIntFunction<Row> measure) {
    return Delimiters.mode(sample.stream().map(measure::applyAsInt).toList());
  }

  /** Returns the last line that starts like a comment but is read as a row, or 0. */
  public int lastCommentLikeRow() {
    return lastCommentLikeRow;
  }

  /** Returns a cursor that stands after the first {@code skipped} rows. */
  public Rows rows(int skipped) {
    Rows rows = plainWords ? Lines.ofWords(source) : new CsvRows(source, text, delimiter, quotes);
    for (int row = 0; row < skipped; row++) {
      rows.next();
    }
    return rows;
  }

  /** A parser cannot do this: quotes mean nothing in a comment, and #tag may be a label. */
  private void blankComments(int width) {
    byte[] bytes = source.bytes();
    boolean quoted = false;
    for (int start = 0, line = 1; start < bytes.length; line++) {
      int end = source.endOfLine(start);
      Lines.checkLength(source, line, end - start);
      int first = start;
      while (first < end && bytes[first] == ' ') {
        first++;
      }
      boolean suspect = first < end && (line == 1 || "#%/|".indexOf(bytes[first]) >= 0);
      if (!quoted && suspect && isComment(source.text(first, end), line, width)) {
        text = text == bytes ? bytes.clone() : text;
        Arrays.fill(text, start, end, (byte) ' ');
      }
      for (int at = first; at < end; at++) {
        quoted = Delimiters.isQuoted(quoted, at == first ? ' ' : text[at - 1], text[at]);
        quotes |= text[at] == '"';
      }
      start = source.nextLine(end);
    }
  }

  private boolean isComment(String content, int line, int width) {
    boolean markdownRule = content.startsWith("|") && content.matches("[-:| ]+");
    if (markdownRule || Delimiters.isDirective(content)) {
      return true;
    }
    if (!content.startsWith("#") && !content.startsWith("%") && !content.startsWith("//")) {
      return false;
    }
    // A line that starts with a comment mark is a row only if it has all the columns, and neither a
    // space nor a number follows the mark.
    boolean row =
        Delimiters.width(content, delimiter) == width
            && !content.matches("(?s)[#%/]+(\\s.*|[-+.,;|\\d\\seE]*)");
    lastCommentLikeRow = row ? line : lastCommentLikeRow;
    return !row;
  }
}
