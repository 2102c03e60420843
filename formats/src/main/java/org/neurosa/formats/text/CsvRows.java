package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of a table with a delimiter or with quotes. */
final class CsvRows extends Rows {
  private final char delimiter;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final byte[] bytes;

  /**
   * With no quote in the text, its bytes are split here, several times as fast as by the parser.
   */
  private final boolean unquoted;

  private int following;
  private String[] cells = {};
  private int line;

  /** Reads {@code text}, which is the source with its comments blanked, and may have quotes. */
  CsvRows(Source source, byte[] text, char delimiter, boolean quotes) {
    super(source);
    this.delimiter = delimiter;
    bytes = text;
    unquoted = !quotes && delimiter != ' ' && delimiter < 0x80;
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    try {
      parser = format.parse(new InputStreamReader(new ByteArrayInputStream(text), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    records = parser.iterator();
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public int size() {
    return cells.length;
  }

  @Override
  public String text(int cell) {
    String text = verbatim(cell);
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  @Override
  public String verbatim(int cell) {
    return cell < cells.length ? cells[cell] : "";
  }

  @Override
  public double number(int cell) {
    return Numbers.parse(text(cell));
  }

  @Override
  public int digits(int cell) {
    return Numbers.digits(text(cell));
  }

  @Override
  boolean advance() {
    while (unquoted ? nextLine() : nextRecord()) {
      for (int cell = 0; cell < cells.length; cell++) {
        if (!text(cell).isEmpty()) {
          return true;
        }
      }
    }
    cells = new String[0];
    return false;
  }

  @Override
  boolean contains(int cell, char mark) {
    return cells[cell].indexOf(mark) >= 0;
  }

  @Override
  boolean hasSemicolons() {
    return delimiter == ';';
  }

  private boolean nextLine() {
    if (following >= bytes.length) {
      return false;
    }
    int start = following;
    int end = source.endOfLine(start);
    following = source.nextLine(end);
    line++;
    int size = 1;
    for (int at = start; at < end; at++) {
      size += bytes[at] == delimiter ? 1 : 0;
    }
    cells = new String[size];
    for (int cell = 0, at = start; cell < size; cell++, start = ++at) {
      while (at < end && bytes[at] != delimiter) {
        at++;
      }
      cells[cell] = new String(bytes, start, at - start, UTF_8).strip();
    }
    return true;
  }

  private boolean nextRecord() {
    int first = (int) parser.getCurrentLineNumber() + 1;
    try {
      if (!records.hasNext()) {
        return false;
      }
    } catch (UncheckedIOException e) {
      throw source.error(
          first, "a quote opens here and is never closed. Close it, or check for a cut-off file.");
    }
    line = first;
    cells = records.next().values();
    if (delimiter == ' ') {
      cells = Arrays.stream(cells).filter(cell -> !cell.isEmpty()).toArray(String[]::new);
    }
    return true;
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF));
  }
}
