package org.neurosa.formats.reader;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.ProblemKind;
import org.neurosa.SizeLimits;
import org.neurosa.engine.input.ReadOptions;
import org.neurosa.formats.Budget;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.PythonText;
import org.neurosa.formats.text.Source;
import org.neurosa.formats.text.Table;

/** A file, with what the user says about it and how big its problem may be. */
final class Input {
  private final Source source;
  private final ReadOptions options;
  private final Budget budget;
  private @Nullable Table table;
  private @Nullable Set<String> jsonFields;

  Input(Source source, ReadOptions options, Budget budget) {
    this.source = source;
    this.options = options;
    this.budget = budget;
  }

  Source source() {
    return source;
  }

  ReadOptions options() {
    return options;
  }

  Table table() {
    if (table == null) {
      table = new Table(PythonText.withQuotedTuples(source));
    }
    return table;
  }

  /** Returns the fields of the file's JSON object, or none if it is not JSON. */
  Set<String> jsonFields() {
    if (jsonFields == null) {
      jsonFields = new HashSet<>();
      if (source.isJson()) {
        new Json(source).document(jsonFields::add);
      }
    }
    return jsonFields;
  }

  /** Returns the kind of problem for a format that implies none. */
  ProblemKind kind() {
    return options.problem() == null ? ProblemKind.MAXCUT : options.problem();
  }

  /** Returns whether edge weights have no bearing, by the problem's kind or the user's choice. */
  boolean ignoresWeights() {
    return kind().isSet() || wantsNoWeights();
  }

  boolean wantsNoWeights() {
    return "none".equalsIgnoreCase(options.weightColumn());
  }

  /** Refuses a size that is past the limits, the heap or the budget. */
  void checkSize(long variables, long terms, int line) {
    checkSize(variables, terms, line, "");
  }

  void checkSize(long variables, long terms, int line, String context) {
    source.check(line, context, () -> SizeLimits.check(variables, terms));
    if (variables > budget.variables() || terms > budget.terms()) {
      boolean many = variables > budget.variables();
      throw source.tooLarge(
          line,
          String.format(
              Locale.ROOT,
              "%s%,d %s are past this service's limit of %,d a run. Split the problem, or raise"
                  + " the limit.",
              context,
              many ? variables : terms,
              many ? "variables" : "terms",
              many ? budget.variables() : budget.terms()));
    }
  }

  /** Checks a size that grows by one at a time, often enough to stop at once and yet cheaply. */
  void checkGrowth(long variables, long terms, int line) {
    if (variables > budget.variables()
        || terms > budget.terms()
        || ((variables + terms) & 0xFFF) == 0) {
      checkSize(variables, terms, line);
    }
  }
}
