package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.BitSet;
import org.neurosa.Engine;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.SizeLimits;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;

/** A file's entries on their way to a problem. It counts them, and decides what loops mean. */
final class ParsedProblem implements Parsed {
  /** What a format says about its entries. */
  private enum Entries {
    /** They are edges, whatever the problem. */
    EDGES,
    /** They are edges or terms, as the problem has it. */
    EDGES_OR_TERMS,
    /** They are terms of a problem whose kind the file states. */
    TERMS
  }

  private final Input input;
  private final Entries meaning;
  private final ProblemKind kind;
  private final Formulation formulation;
  private final ProblemBuilder builder;
  private final Variables variables;
  private final Diagnostics diagnostics = new Diagnostics();
  private final OffDiagonalEntries pairs = new OffDiagonalEntries();
  private final BitSet hasLinear = new BitSet();
  private final BitSet loops = new BitSet();
  private double[] linear = new double[0];
  private boolean weighted;
  private boolean triangle;
  private boolean directed;
  private boolean usesWeightColumn;
  private long entries;
  private long declared = -1;
  private int headerLine = 1;
  private int lastLine = 1;
  private int firstExtraLine;
  private int firstIgnoredWeightLine;

  private ParsedProblem(Input input, Entries meaning, ProblemKind kind) {
    this.input = input;
    this.meaning = meaning;
    this.kind = kind;
    this.formulation = Formulation.of(kind);
    this.builder = Problem.builder(kind);
    this.variables = new Variables(input);
  }

  /** Starts a file that can only be a graph. */
  static ParsedProblem ofGraph(Input input) {
    return new ParsedProblem(input, Entries.EDGES, input.kindOfPairs());
  }

  /** Starts a list or matrix that may be a graph or a QUBO. */
  static ParsedProblem ofGraphOrModel(Input input) {
    return new ParsedProblem(input, Entries.EDGES_OR_TERMS, input.kindOfPairs());
  }

  /** Starts a file that states, on {@code line}, which kind of problem it holds. */
  static ParsedProblem ofModel(Input input, ProblemKind kind, int line) {
    input.requireKind(kind, line);
    return new ParsedProblem(input, Entries.TERMS, kind);
  }

  Variables variables() {
    return variables;
  }

  Diagnostics diagnostics() {
    return diagnostics;
  }

  /** Takes a header's counts of numbered variables and of entries. */
  void declare(long variableCount, long entryCount, int usualBase, int line) {
    variables.declare(variableCount, entryCount, usualBase, line);
    declared = entryCount;
    headerLine = line;
    lastLine = line;
  }

  /** Says that the entries are one triangle of a symmetric matrix, so that a term counts twice. */
  void markAsTriangle() {
    triangle = !kind.isGraph();
  }

  void markAsDirected() {
    directed = true;
  }

  /** Takes the weight of an edge in a problem that has no use for it. */
  void ignoreEdgeWeight(double weight, int line) {
    if (weight != 1 && firstIgnoredWeightLine == 0) {
      firstIgnoredWeightLine = line;
    }
  }

  /** Parses a weight in a format whose decimal mark is always a point. */
  double number(String text, int line) {
    double value = text.contains(",") ? Double.NaN : Numbers.parse(text.strip());
    if (Double.isNaN(value)) {
      throw input
          .source()
          .error(
              line,
              "the weight " + Quote.of(text) + " is not a finite number. Write one such as -1.5.");
    }
    return value;
  }

  /** Says that the format obeys the option that names the weight column. */
  void usesWeightColumn() {
    usesWeightColumn = true;
  }

  void maximize() {
    builder.maximize();
  }

  void offset(double value, int line) {
    builder.offset(checkedWeight(value, line));
  }

  /** Adds to a linear coefficient, or to a vertex's weight. */
  void linear(int variable, double value, int line) {
    if (variable >= linear.length) {
      linear = Arrays.copyOf(linear, Math.max(variables.count(), 2 * linear.length));
    }
    linear[variable] += checkedWeight(value, line);
    hasLinear.set(variable);
  }

  boolean hasLinear(int variable) {
    return hasLinear.get(variable);
  }

  /** Adds an entry that has a value. */
  void entry(int from, int to, double weight, int line) {
    weighted = true;
    if (!formulation.hasEdgeWeights() && from != to) {
      ignoreEdgeWeight(weight, line);
    }
    add(from, to, checkedWeight(weight, line), line);
  }

  /** Adds an entry that has none. */
  void entry(int from, int to, int line) {
    add(from, to, 1, line);
  }

  /** Counts an entry that a matrix stores although it is zero, and so no edge. */
  void countZero(int line) {
    count(line);
  }

  @Override
  public ReadFile finish(String format) {
    if (entries < declared) {
      throw input.source().error(lastLine, miscount("The file is cut short, or its header wrong."));
    }
    input.checkSize(variables.count(), pairs.size(), lastLine);
    var merger =
        new PairMerger(variables, hasEdges(), weighted, !formulation.hasEdgeWeights(), triangle);
    input.source().check(lastLine, "", () -> fillBuilder(merger));
    warnAboutUnusedData();
    input.warnAboutOptions(format, variables.isNumbered(), usesWeightColumn, diagnostics);
    Problem problem = input.build(builder, diagnostics);
    checkBuilt(problem, merger.sawReversed());
    boolean byDefault = meaning != Entries.TERMS && input.options().problem() == null;
    String summary = diagnostics.summary(input.source().name(), format, problem, byDefault);
    return new ReadFile(problem, format, summary);
  }

  private void count(int line) {
    lastLine = line;
    if (entries++ == declared) {
      firstExtraLine = line;
    }
  }

  private void add(int from, int to, double weight, int line) {
    count(line);
    if (from != to) {
      input.checkGrowth(0, pairs.size(), line);
      pairs.add(from, to, weight);
    } else if (!kind.isGraph()) {
      linear(from, weight, line);
    } else if (meaning == Entries.EDGES_OR_TERMS && input.options().problem() == null) {
      throw input
          .source()
          .error(
              line,
              "the diagonal entry of "
                  + Quote.of(variables.label(from))
                  + " has no place in a graph, so the kind of problem is unclear. Pass"
                  + " "
                  + Option.PROBLEM.mention("qubo")
                  + " or "
                  + Option.PROBLEM.mention("ising")
                  + ", or "
                  + Option.PROBLEM.mention("maxcut")
                  + " to ignore the diagonal.");
    } else {
      loops.set(from);
    }
  }

  private void fillBuilder(PairMerger merger) {
    int[] position = variables.addTo(builder);
    if (formulation.hasLinearTerms()) {
      hasLinear.stream().forEach(v -> builder.linear(position[v], linear[v]));
    }
    if (!hasLinear.isEmpty() && kind.isGraph()) {
      diagnostics.note(
          formulation.hasLinearTerms() ? "with vertex weights" : "vertex weights ignored");
    }
    if (keepsLoops()) {
      loops.stream().forEach(v -> builder.term(position[v], position[v], 1));
    } else if (!loops.isEmpty()) {
      diagnostics.warn(
          kind
              + " ignores loops: the file has "
              + loops.cardinality()
              + ", the first at vertex "
              + Quote.of(variables.label(loops.nextSetBit(0)))
              + ".");
    }
    long repeats =
        pairs.visitAndClear(
            variables.count(),
            (low, high, up, down) ->
                builder.term(position[low], position[high], merger.weight(low, high, up, down)));
    merger.report(repeats, diagnostics);
    if (kind == ProblemKind.ISING && meaning == Entries.EDGES_OR_TERMS && !hasLinear.isEmpty()) {
      diagnostics.note("the diagonal holds the fields");
    }
  }

  private boolean keepsLoops() {
    return formulation.diagonal() == Engine.Diagonal.KEPT;
  }

  private boolean hasEdges() {
    return kind.isGraph() || meaning == Entries.EDGES;
  }

  private void warnAboutUnusedData() {
    if (!formulation.hasLinearTerms() && !hasLinear.isEmpty()) {
      diagnostics.warn(
          kind
              + " ignores the file's vertex weights. To use them, choose the problem mis or clique.");
    }
    if (firstIgnoredWeightLine > 0) {
      diagnostics.warn(
          "%s ignores edge weights, such as that on line %s: every listed edge counts alike."
              .formatted(kind, firstIgnoredWeightLine));
    }
    if (directed) {
      diagnostics.warn("the graph is directed, and the directions are ignored.");
    }
    diagnostics.warnAboutScaleInComments(input.source());
  }

  private void checkBuilt(Problem problem, boolean reversed) {
    // A header may count an edge once although both of its directions are listed.
    long distinct = problem.terms() + (keepsLoops() ? 0L : loops.cardinality());
    if (firstExtraLine > 0 && !(hasEdges() && reversed && distinct == declared)) {
      throw input.source().error(firstExtraLine, miscount("Correct the header, or remove lines."));
    }
    long n = problem.variables();
    input.checkSize(n, problem.terms(), lastLine);
    if (kind == ProblemKind.CLIQUE) {
      long searched = Formulation.of(kind).couplings(problem);
      input.checkSize(
          n, searched, headerLine, "so dense a clique problem is solved on its complement, and ");
    }
  }

  private String miscount(String advice) {
    return (hasEdges()
            ? Diagnostics.count(declared, "edge", "edges")
            : Diagnostics.count(declared, "entry", "entries"))
        + " declared on line "
        + headerLine
        + ", but "
        + entries
        + " found. "
        + advice;
  }

  private double checkedWeight(double value, int line) {
    if (!(Math.abs(value) <= SizeLimits.WEIGHT)) {
      throw input
          .source()
          .error(line, "a weight here is past the limit of " + SizeLimits.WEIGHT + ". Rescale it.");
    }
    return value;
  }
}
