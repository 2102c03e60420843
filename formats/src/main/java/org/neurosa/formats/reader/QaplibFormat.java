package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.List;
import org.neurosa.Option;
import org.neurosa.ProblemKind;
import org.neurosa.SizeLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Quote;

/** QAPLIB: the size n, and two square matrices whose rows may wrap. */
final class QaplibFormat implements Format {
  @Override
  public List<String> names() {
    return List.of("qaplib");
  }

  @Override
  public boolean recognises(Input input) {
    var lines = Lines.ofNumbers(input.source());
    if (!lines.nextNumeric() || lines.size() > 2) {
      return false;
    }
    boolean alone = lines.size() == 1;
    long n = lines.digits(0);
    if (input.options().problem() == ProblemKind.QAP) {
      return true;
    } else if (n < 2 || (!alone && n > SizeLimits.FACILITIES) || !lines.next()) {
      return false;
    }
    // Lists of edges have up to three numbers a line.
    boolean wide = lines.size() > 3;
    long numbers = lines.size();
    while ((alone || wide) && numbers <= 2 * n * n && lines.next()) {
      numbers += lines.size();
    }
    return numbers == 2 * n * n ? alone || wide : alone && wide && numbers > n * n;
  }

  @Override
  public Parsed read(Input input) {
    var lines = Lines.ofNumbers(input.source());
    if (!lines.nextNumeric() || lines.size() > 2) {
      throw input
          .source()
          .error(
              1,
              "the first line must hold the size n. Add it, or check "
                  + Option.FORMAT.mention()
                  + ".");
    }
    int header = lines.line();
    var model = new ParsedModel(input, ProblemKind.QAP, header);
    long size = lines.natural(0, "the size");
    input.source().check(header, "", () -> SizeLimits.checkFacilities(size));
    input.checkSize(size, size * size, header);
    if (lines.size() == 2) {
      model
          .diagnostics()
          .warn("the number after the size, " + Quote.of(lines.text(1)) + ", is ignored.");
    }
    int n = (int) size;
    String needed =
        "the size %s on line %s needs two matrices, of %s numbers in all"
            .formatted(n, header, 2 * n * n);
    double[][] rows = new double[2 * n][n];
    int count = 0;
    while (lines.next()) {
      for (int cell = 0; cell < lines.size(); cell++, count++) {
        if (count == 2 * n * n) {
          throw lines.error(needed + ", but there are more. Correct the size, or remove the rest.");
        }
        rows[count / n][count % n] = model.checked(lines.value(cell), lines.line());
      }
    }
    if (count < 2 * n * n) {
      throw lines.error(needed + ", but there are " + count + ". The file may be cut short.");
    }
    model.builder().matrices(Arrays.copyOfRange(rows, 0, n), Arrays.copyOfRange(rows, n, 2 * n));
    return model;
  }
}
