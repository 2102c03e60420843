package org.neurosa.formats.reader;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Quote;

/** Matrix Market files: real square matrices, as coordinates or as an array. */
final class MatrixMarketFormat implements Format {
  private static final Pattern BANNER = Pattern.compile("(?im)^\\h*+%%?MatrixMarket\\h++(.*)");
  private static final Pattern SUPPORTED =
      Pattern.compile(
          "matrix\\h+(coordinate|array)\\h+(real|double|(?:unsigned-)?integer|pattern)"
              + "\\h+(general|symmetric).*");

  @Override
  public List<String> names() {
    return List.of("mtx", "matrixmarket", "matrix-market", "npy");
  }

  @Override
  public boolean recognises(Input input) {
    return hasBanner(input)
        || (MatrixMarketSize.startsFile(input) && !new MetisFormat().recognises(input));
  }

  @Override
  public ParsedProblem read(Input input) {
    if (!hasBanner(input) && MatrixMarketSize.startsFile(input)) {
      return readWithoutBanner(input);
    }
    Matcher banner = banner(input);
    boolean sparse = banner.group(1).equals("coordinate");
    boolean symmetric = banner.group(3).equals("symmetric");
    var lines = Lines.ofNumbers(input.source());
    ParsedProblem parsed = ParsedProblem.ofGraphOrModel(input);
    Optional<MatrixMarketSize.Commented> commented =
        sparse ? MatrixMarketSize.inComment(input) : Optional.empty();
    if (commented.isPresent()) {
      MatrixMarketSize.Commented size = commented.get();
      parsed.declare(size.rows(), size.entries(), 1, size.line());
      parsed.diagnostics().warn("the size is taken from the comment on line " + size.line() + ".");
    } else {
      readSize(input, lines, sparse, symmetric, parsed);
    }
    if (symmetric) {
      parsed.markAsTriangle();
    }
    if (sparse) {
      readCoordinates(lines, !banner.group(2).equals("pattern"), parsed);
    } else {
      readArray(lines, parsed.variables().count(), symmetric, parsed);
    }
    return parsed;
  }

  private static ParsedProblem readWithoutBanner(Input input) {
    ParsedProblem parsed = ParsedProblem.ofGraphOrModel(input);
    var lines = Lines.ofNumbers(input.source());
    readSize(input, lines, true, false, parsed);
    parsed
        .diagnostics()
        .warn(
            ("line %s is taken for the size of a general Matrix Market matrix whose"
                    + " banner is missing. If it is an entry, choose the format edges.")
                .formatted(lines.line()));
    var ahead = Lines.ofNumbers(input.source());
    boolean weighted = ahead.nextNumeric() && ahead.next() && ahead.size() == 3;
    readCoordinates(lines, weighted, parsed);
    return parsed;
  }

  private static boolean hasBanner(Input input) {
    return BANNER.matcher(input.source().head()).find();
  }

  private static void readSize(
      Input input, Lines lines, boolean sparse, boolean symmetric, ParsedProblem parsed) {
    if (!lines.nextNumeric()) {
      throw lines.error("the line with the matrix's size is missing. The file may be cut short.");
    }
    EntryLine.requireSize(
        lines, sparse ? 3 : 2, sparse ? "'rows columns entries'" : "'rows columns'");
    long n = lines.natural(0, "the number of rows");
    if (n != lines.natural(1, "the number of columns")) {
      throw lines.error(
          "the matrix is " + n + " by " + lines.text(1) + ", but a problem needs a square one.");
    }
    input.checkSize(n, 0, lines.line());
    long cells = symmetric ? n * (n + 1) / 2 : n * n;
    parsed.declare(n, sparse ? lines.natural(2, "the number of entries") : cells, 1, lines.line());
  }

  private static Matcher banner(Input input) {
    Matcher banner = BANNER.matcher(input.source().head());
    if (!banner.find()) {
      throw input.source().error(1, "the line '%%MatrixMarket matrix ...' is missing. Add it.");
    }
    Matcher supported = SUPPORTED.matcher(banner.group(1).toLowerCase(Locale.ROOT));
    if (!supported.matches()) {
      throw input
          .source()
          .error(
              input.source().lineInHead(banner.start()),
              Quote.of(banner.group(1))
                  + " is not supported. Save a real, integer or pattern matrix that is general or"
                  + " symmetric.");
    }
    return supported;
  }

  private static void readCoordinates(Lines lines, boolean weighted, ParsedProblem parsed) {
    while (lines.next()) {
      if (weighted && lines.size() == 3 && lines.number(2) == 0) {
        parsed.variables().numbered(lines, 0);
        parsed.variables().numbered(lines, 1);
        parsed.countZero(lines.line());
      } else {
        EntryLine.read(lines, 0, weighted, parsed);
      }
    }
  }

  /** An array runs down the columns; a symmetric one starts each at the diagonal. */
  private static void readArray(Lines lines, int n, boolean symmetric, ParsedProblem parsed) {
    int row = 0;
    int column = 0;
    while (lines.next()) {
      EntryLine.requireSize(lines, 1, "one value");
      double value = lines.value(0);
      if (value == 0 || column >= n) {
        parsed.countZero(lines.line());
      } else {
        parsed.entry(row, column, value, lines.line());
      }
      if (++row == n) {
        column++;
        row = symmetric ? column : 0;
      }
    }
  }
}
