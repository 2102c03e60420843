package org.neurosa.formats.reader;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Polynomial;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;

/** DIMACS clauses: CNF, and WCNF with a header or, as since 2022, with 'h' before a hard clause. */
final class CnfFormat implements Format {
  static final Format PLAIN = new CnfFormat("cnf");
  static final Format WEIGHTED = new CnfFormat("wcnf");

  private static final int SAMPLE = 50;

  private final String name;

  private CnfFormat(String name) {
    this.name = name;
  }

  @Override
  public List<String> names() {
    return List.of(name);
  }

  @Override
  public boolean recognises(Input input) {
    Lines header = header(input);
    return header == null ? name.equals("wcnf") && isHeadless(input) : header.is(1, name);
  }

  @Override
  public Parsed read(Input input) {
    Lines header = header(input);
    if (header == null) {
      return new Clauses(input, Lines.ofNumbers(input.source()), name.equals("wcnf")).read();
    } else if (!header.is(1, "cnf") && !header.is(1, "wcnf")) {
      throw header.error(
          "expected the header 'p "
              + name
              + " variables clauses'. Check "
              + Option.FORMAT.mention()
              + ".");
    }
    var clauses = new Clauses(input, header, header.is(1, "wcnf"));
    clauses.readHeader();
    return clauses.read();
  }

  private static @Nullable Lines header(Input input) {
    var lines = Lines.ofNumbers(input.source());
    for (int titles = 0; titles <= FileLimits.TITLE_LINES && next(lines); titles++) {
      if (lines.is(0, "p") && lines.size() > 2) {
        return lines;
      }
    }
    return null;
  }

  /** Every line must be a weighted clause, and one must be what no list of edges has. */
  private static boolean isHeadless(Input input) {
    var lines = Lines.ofNumbers(input.source());
    boolean unlikeEdges = false;
    int width = 0;
    for (int seen = 0; (seen < SAMPLE || !unlikeEdges) && next(lines); seen++) {
      int last = lines.size() - 1;
      boolean hard = lines.is(0, "h");
      if (last < 1 || lines.digits(last) != 0 || !(hard || Double.isFinite(lines.number(0)))) {
        return unlikeEdges && seen > 3;
      }
      for (int cell = 1; cell < last; cell++) {
        double literal = lines.number(cell);
        if (literal == 0 || literal != Math.rint(literal)) {
          return false;
        }
        unlikeEdges |= literal < 0;
      }
      unlikeEdges |= hard || (width > 0 && width != last);
      width = last;
    }
    return unlikeEdges;
  }

  /** Moves to the next line, past comments whose 'c' has no space after it. */
  private static boolean next(Lines lines) {
    while (lines.next()) {
      if (!Double.isNaN(lines.number(0)) || !lines.text(0).startsWith("c")) {
        return true;
      }
    }
    return false;
  }

  /** The clauses of one file. A clause may span lines, and a line may hold several. */
  private static final class Clauses {
    private final Input input;
    private final Lines lines;
    private final boolean weighted;
    private final ParsedModel model;
    private long declared = -1;
    private int headerLine;
    private int variables;
    private @Nullable BigDecimal top;
    private long count;
    private long hardCount;
    private int[] literals = new int[8];

    /** How many literals the open clause has, or −1 if none is open. */
    private int size = -1;

    /** The open clause's weight, which is infinite if it is hard. */
    private double weight;

    Clauses(Input input, Lines lines, boolean weighted) {
      this.input = input;
      this.lines = lines;
      this.weighted = weighted;
      model = new ParsedModel(input, ProblemKind.SAT, lines.line());
    }

    void readHeader() {
      headerLine = lines.line();
      declare(lines.natural(2, "the number of variables"));
      declared = lines.natural(3, "the number of clauses");
      model.checkSize(0, declared, headerLine);
      if (lines.size() > (weighted ? 5 : 4)) {
        throw lines.error("the header has too many words. Write 'p cnf n m' or 'p wcnf n m top'.");
      } else if (lines.size() == 5) {
        top = exact(4, lines.natural(4, "the weight of a hard clause") > 0 ? lines.number(4) : 0);
      }
    }

    ParsedModel read() {
      while (next(lines)) {
        // SATLIB's files end in '%' and '0', and the first is read as a comment.
        boolean trailer =
            count == declared && size < 0 && lines.size() == 1 && lines.digits(0) == 0;
        for (int cell = 0; cell < lines.size() && !trailer; cell++) {
          readWord(cell);
        }
      }
      if (size > 0 && count + 1 == declared) {
        model.diagnostics().warn("the last clause lacks its closing 0. The file may be cut short.");
        closeClause();
      } else if (size >= 0) {
        throw lines.error("the last clause lacks its closing 0. The file may be cut short.");
      }
      if (count < declared) {
        throw lines.error(
            miscount() + count + " found. The file is cut short, or its header wrong.");
      }
      model.diagnostics().note(Diagnostics.count(count - hardCount, "soft clause", "soft clauses"));
      return model;
    }

    private void readWord(int cell) {
      if (size < 0) {
        size = 0;
        weight = weighted ? weight(cell) : 1;
        if (weighted) {
          return;
        }
      }
      double literal = lines.number(cell);
      if (literal != Math.rint(literal)) {
        throw notALiteral(cell);
      } else if (literal == 0) {
        closeClause();
        return;
      } else if (Math.abs(literal) > variables && headerLine > 0) {
        throw lines.error(
            "the variable of %s is outside 1..%s, the range that the header on line %s declares. Correct the line or the header."
                .formatted(Quote.of(lines.text(cell)), variables, headerLine));
      } else if (Math.abs(literal) > variables) {
        declare((long) Math.abs(literal));
      }
      literals = size < literals.length ? literals : Arrays.copyOf(literals, 2 * size);
      literals[size++] = literal > 0 ? (int) literal - 1 : Polynomial.not((int) -literal - 1);
    }

    private double weight(int cell) {
      if (lines.is(cell, "h")) {
        return Double.POSITIVE_INFINITY;
      }
      double value = lines.number(cell);
      if (Double.isNaN(value)) {
        throw lines.error(
            "a clause starts with 'h' or a weight, not with "
                + Quote.of(lines.text(cell))
                + ". Correct the line.");
      }
      model.checked(value, lines.line());
      boolean hard =
          top != null && value >= top.doubleValue() && exact(cell, value).compareTo(top) >= 0;
      return hard ? Double.POSITIVE_INFINITY : value;
    }

    /** A weight may have 63 bits, and a double would make a soft one equal to the hard one. */
    private BigDecimal exact(int cell, double value) {
      return new BigDecimal(value).add(new BigDecimal(Numbers.remainder(lines.text(cell), value)));
    }

    private void closeClause() {
      if (count++ == declared) {
        throw lines.error(miscount() + "there are more. Correct the header, or remove lines.");
      }
      boolean hard = Double.isInfinite(weight);
      model.count(hard ? 1 : 0, size + 1, lines.line());
      if (hard) {
        hardCount++;
        model.builder().hardClause(Arrays.copyOf(literals, size));
      } else {
        model.builder().softClause(weight, Arrays.copyOf(literals, size));
      }
      size = -1;
    }

    private void declare(long number) {
      input.checkSize(number, 0, lines.line());
      variables = (int) number;
      model.builder().variables(variables);
    }

    private String miscount() {
      return Diagnostics.count(declared, "clause", "clauses")
          + " declared on line "
          + headerLine
          + ", but ";
    }

    private InvalidInputException notALiteral(int cell) {
      if (lines.text(cell).startsWith("x")) {
        return model.unsupported("the XOR clause", "Write it as plain clauses.", lines.line());
      } else if (lines.is(cell, "a") || lines.is(cell, "e")) {
        return model.unsupported("the quantifier", "Use a QBF solver.", lines.line());
      }
      return lines.error(
          Quote.of(lines.text(cell))
              + " is not a literal, such as 3 or -3. Start a comment with 'c'.");
    }
  }
}
