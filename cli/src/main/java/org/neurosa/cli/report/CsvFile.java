package org.neurosa.cli.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.neurosa.cli.console.Text;
import org.neurosa.formats.SolutionFile;
import org.neurosa.formats.SpreadsheetText;

/** A CSV file that is written a row at a time. NaN is an empty cell, and text stays text. */
public final class CsvFile implements AutoCloseable {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  private final Path file;
  private final CSVPrinter printer;

  private interface Write {
    void run() throws IOException;
  }

  /** Creates or empties the file, and writes the header, whose names are separated by commas. */
  public CsvFile(Path file, String header) {
    this(file, List.of(header.split(",", -1)));
  }

  public CsvFile(Path file, List<String> header) {
    this.file = file;
    SolutionFile.checkWritable(file);
    try {
      printer = new CSVPrinter(Files.newBufferedWriter(file), FORMAT);
    } catch (IOException e) {
      throw failure(e);
    }
    row(header.toArray());
  }

  public void row(Object... cells) {
    write(
        () -> {
          for (Object cell : cells) {
            printer.print(text(cell));
          }
          printer.println();
        });
  }

  /** Lets others read the rows so far. */
  public void flush() {
    write(printer::flush);
  }

  @Override
  public void close() {
    write(printer::close);
  }

  private static String text(Object cell) {
    if (cell instanceof Double number) {
      return Double.isFinite(number) ? Text.number(number) : "";
    }
    return cell instanceof String words && !words.isEmpty()
        ? SpreadsheetText.protect(words)
        : cell.toString();
  }

  private void write(Write action) {
    try {
      action.run();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(file + " could not be written", cause);
  }
}
