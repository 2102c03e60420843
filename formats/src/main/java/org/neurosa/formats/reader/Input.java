package org.neurosa.formats.reader;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.SizeLimits;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.PythonText;
import org.neurosa.formats.text.Source;
import org.neurosa.formats.text.Table;

/** A file, with what the user says about it and how big its problem may be. */
final class Input {
  private final Source source;
  private final ReadOptions options;
  private final long mostVariables;
  private final long mostTerms;
  private @Nullable Table table;
  private @Nullable Set<String> jsonFields;

  Input(Source source, ReadOptions options, long mostVariables, long mostTerms) {
    this.source = source;
    this.options = options;
    this.mostVariables = mostVariables;
    this.mostTerms = mostTerms;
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

  /** Returns the kind of problem for a graph or a matrix, which cannot hold every kind. */
  ProblemKind kindOfPairs() {
    if (kind().hasValues() && !kind().isGraph()) {
      throw source.error(
          1,
          "the file reads as a graph or a matrix, which cannot hold the problem %s. Check the file, or pass %s."
              .formatted(kind(), Option.FORMAT.mention()));
    }
    return kind();
  }

  /** Refuses another kind of problem than the one that the file states on {@code line}. */
  void requireKind(ProblemKind stated, int line) {
    if (options.problem() != null && options.problem() != stated) {
      throw source.error(
          line,
          "the file states that its problem is %s, not %s. Leave out %s."
              .formatted(stated, options.problem(), Option.PROBLEM.mention()));
    }
  }

  boolean usesEdgeWeights() {
    return Formulation.of(kind()).hasEdgeWeights();
  }

  boolean usesVertexWeights() {
    return Formulation.of(kind()).hasLinearTerms();
  }

  /** Warns about each option that the file had no use for. */
  void warnAboutOptions(String format, boolean usedBase, boolean usedColumn, Diagnostics to) {
    if (options.indexBase() != null && !usedBase) {
      to.warn("the index base has no effect here: the variables keep the file's labels.");
    }
    if (options.weightColumn() != null && !usedColumn) {
      to.warn("the weight column has no effect on the format " + format + ".");
    }
  }

  /** Builds a problem with its warnings, and with what the options add to a file. */
  Problem build(ProblemBuilder builder, Diagnostics diagnostics) {
    diagnostics.warnings().forEach(builder::warning);
    if (options.maximize()) {
      builder.maximize();
    }
    if (options.groups() != null) {
      builder.groups(options.groups());
    }
    return builder.build();
  }

  /** Returns whether edge weights have no bearing, by the problem's kind or the user's choice. */
  boolean ignoresWeights() {
    return !usesEdgeWeights() || wantsNoWeights();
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
    if (variables > mostVariables || terms > mostTerms) {
      boolean many = variables > mostVariables;
      throw source.tooLarge(
          line,
          String.format(
              Locale.ROOT,
              "%s%,d %s are past this service's limit of %,d a run. Split the problem, or raise"
                  + " the limit.",
              context,
              many ? variables : terms,
              many ? "variables" : "terms",
              many ? mostVariables : mostTerms));
    }
  }

  /** Checks a size that grows by one at a time, often enough to stop at once and yet cheaply. */
  void checkGrowth(long variables, long terms, int line) {
    if (variables > mostVariables || terms > mostTerms || ((variables + terms) & 0xFFF) == 0) {
      checkSize(variables, terms, line);
    }
  }
}
