package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Polynomial;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
import org.neurosa.formats.text.Quote;

/** A model's variables, whose types and bounds a file gives piece by piece. */
final class ModelVariables {
  /** One variable. It starts as LP and MPS have it: continuous, from 0 up. */
  static final class Declaration {
    Domain.Type type = Domain.Type.CONTINUOUS;
    double lower;
    double upper = Double.POSITIVE_INFINITY;

    /** Whether it is held to 0 and 1, whatever bounds are given before or after. */
    boolean binary;

    /** Whether it may be 0, whatever its bounds are. */
    boolean semi;

    /** The line of a row that it switches, or 0. */
    int indicatorLine;

    private final int firstLine;
    private int boundLine;

    private Declaration(int firstLine) {
      this.firstLine = firstLine;
    }

    boolean hasBounds() {
      return boundLine > 0;
    }

    void bound(double from, double to, int line) {
      lower = from;
      upper = to;
      boundLine = line;
    }

    private Domain.Type fullType() {
      Domain.Type plain = binary ? Domain.Type.INTEGER : type;
      return !semi
          ? plain
          : plain == Domain.Type.INTEGER ? Domain.Type.SEMIINTEGER : Domain.Type.SEMICONTINUOUS;
    }

    /** Returns the bounds that hold, which may cross. */
    private double lowest() {
      return binary ? Math.max(0, lower) : lower;
    }

    private double highest() {
      return binary ? Math.min(1, upper) : upper;
    }
  }

  private final Input input;
  private final ProblemBuilder builder;
  private final Variables names;
  private final List<Declaration> declarations = new ArrayList<>();

  ModelVariables(Input input, ProblemBuilder builder) {
    this.input = input;
    this.builder = builder;
    this.names = new Variables(input);
  }

  /** Returns the variable with this name, adding it if it is new. */
  int named(String name, int line) {
    int variable = names.labelled(name, line);
    if (variable == declarations.size()) {
      builder.variable(name);
      declarations.add(new Declaration(line));
    }
    return variable;
  }

  /** Adds a variable that goes by its name, which must be new, or else by its number. */
  Declaration add(@Nullable String name, int line) {
    if (name != null && has(name)) {
      throw input
          .source()
          .error(line, "the name " + Quote.of(name) + " occurs twice. Rename one of them.");
    } else if (name != null) {
      return get(named(name, line));
    }
    declarations.add(new Declaration(line));
    builder.variables(count());
    return get(count() - 1);
  }

  boolean has(String name) {
    return names.has(name);
  }

  int count() {
    return declarations.size();
  }

  Declaration get(int variable) {
    return declarations.get(variable);
  }

  void checkLength(String name, int line) {
    names.checkLength(name, line);
  }

  /** Returns the line on which a variable first stands. */
  int line(int variable) {
    return variable < count() ? get(variable).firstLine : 1;
  }

  /**
   * A variable whose bounds leave it no value makes the model infeasible. It is held at its lower
   * bound, and its upper bound becomes a row, which an answer and a conflict can name.
   */
  void setDomains(Diagnostics diagnostics) {
    for (int v = 0; v < count(); v++) {
      Declaration declared = get(v);
      Domain.Type type = declared.fullType();
      boolean whole = type == Domain.Type.INTEGER || type == Domain.Type.SEMIINTEGER;
      boolean semi = type == Domain.Type.SEMICONTINUOUS || type == Domain.Type.SEMIINTEGER;
      double lower = whole ? Math.ceil(declared.lowest()) : declared.lowest();
      double upper = declared.highest();
      int line = Math.max(declared.firstLine, declared.boundLine);
      if (declared.indicatorLine > 0 && (!whole || lower < 0 || upper > 1)) {
        throw input
            .source()
            .error(
                declared.indicatorLine,
                "the indicator " + Quote.of(name(v)) + " is not binary. Declare it so.");
      } else if (semi && lower > upper) {
        builder.domain(v, Domain.integer(0, 0));
        continue;
      }
      try {
        builder.domain(v, new Domain(type, lower, Math.max(lower, upper)));
        if (lower > upper) {
          builder.row(Row.atMost("bounds of " + name(v), Polynomial.sum(v), upper));
          diagnostics.warnOnce(
              "the bounds of %s on line %s leave it no value.".formatted(Quote.of(name(v)), line),
              "such variables");
        }
      } catch (InvalidInputException e) {
        throw input.source().placed(line, "for the variable " + Quote.of(name(v)) + ", ", e);
      }
    }
  }

  private String name(int variable) {
    return names.count() > 0 ? names.label(variable) : Integer.toString(variable + 1);
  }
}
