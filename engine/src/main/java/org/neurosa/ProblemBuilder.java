package org.neurosa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neurosa.engine.terms.Terms;

/** Collects a {@link Problem}. Its variables are either all numbered or all named. */
public final class ProblemBuilder {
  private final ProblemKind kind;
  private final Engine.Meaning meaning;
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> byLabel = new HashMap<>();
  private final Terms.Collector terms = new Terms.Collector(SizeLimits::checkTerms);
  private final BitSet weighted = new BitSet();
  private final List<String> warnings = new ArrayList<>();
  private final List<Domain> domains = new ArrayList<>();
  private final Polynomial.Builder products = Polynomial.builder();
  private final List<Row> rows = new ArrayList<>();
  private final List<OrderedSet> sets = new ArrayList<>();
  private long nonzeros;
  private int clauses;
  private int groups;
  private double[] matrices = new double[0];
  private double[] linear = new double[0];
  private int variables;
  private double offset;
  private Sense sense;

  ProblemBuilder(ProblemKind kind) {
    this.kind = kind;
    meaning = kind.meaning();
    sense = meaning.sense();
  }

  /** Makes sure that the numbered variables 0 to {@code count - 1} exist. */
  public ProblemBuilder variables(int count) {
    if (!labels.isEmpty() && count > variables) {
      throw new InvalidInputException("this problem names its variables; add one by its label.");
    }
    SizeLimits.check(count, 0);
    variables = Math.max(variables, count);
    return this;
  }

  /** Returns the number of the variable called {@code label}, adding it if it is new. */
  public int variable(String label) {
    Integer known = byLabel.get(label);
    if (known != null) {
      return known;
    }
    if (labels.size() != variables) {
      throw new InvalidInputException(
          "'" + label + "' is a label, but this problem numbers its variables. Use one or other.");
    }
    SizeLimits.check(variables + 1L, 0);
    byLabel.put(label, variables);
    labels.add(label);
    return variables++;
  }

  /** Returns the number of a model's variable, and sets its domain. */
  public int variable(String label, Domain domain) {
    int variable = variable(label);
    domain(variable, domain);
    return variable;
  }

  /** Sets the domain of a model's variable, which is binary unless this is called. */
  public ProblemBuilder domain(int variable, Domain domain) {
    checked(variable);
    domains.addAll(Collections.nCopies(variables - domains.size(), Domain.BINARY));
    // One shared object keeps the domains of a large binary model in the cache.
    domains.set(variable, domain.equals(Domain.BINARY) ? Domain.BINARY : domain);
    return this;
  }

  /** Adds to a model's objective a product of any number of {@linkplain Polynomial factors}. */
  public ProblemBuilder product(double weight, int... factors) {
    for (int factor : factors) {
      checked(Polynomial.variable(factor));
    }
    if (factors.length == 0) {
      return offset(weight);
    } else if (factors.length == 1 && factors[0] >= 0) {
      return linear(factors[0], weight);
    } else if (factors.length == 2 && (factors[0] | factors[1]) >= 0) {
      return term(factors[0], factors[1], weight);
    }
    count(factors.length);
    products.add(weight, factors);
    return this;
  }

  /** Adds a constraint to a model. */
  public ProblemBuilder row(Row row) {
    Polynomial sum = row.sum();
    for (int t = 0; t < sum.terms(); t++) {
      for (int i = 0; i < sum.degree(t); i++) {
        checked(Polynomial.variable(sum.factor(t, i)));
      }
    }
    rows.add(row);
    count(sum.nonzeros());
    return this;
  }

  /**
   * Adds a constraint that has to hold only while a literal is true. A literal is a binary
   * variable, or {@link Polynomial#not} of one. Among the problem's rows, it stands as {@code
   * literal · (sum − bound)} for each of its bounds.
   */
  public ProblemBuilder indicator(int literal, Row row) {
    if (row.lower() == row.upper()) {
      return row(Row.equalTo(row.name(), row.sum().times(literal, row.upper()), 0));
    }
    if (Double.isFinite(row.lower())) {
      row(Row.atLeast(row.name(), row.sum().times(literal, row.lower()), 0));
    }
    return Double.isFinite(row.upper())
        ? row(Row.atMost(row.name(), row.sum().times(literal, row.upper()), 0))
        : this;
  }

  /** Adds a special ordered set to a model. */
  public ProblemBuilder sos(OrderedSet set) {
    for (int variable : set.variables()) {
      checked(variable);
    }
    sets.add(set);
    count(set.variables().size());
    return this;
  }

  /** Adds a clause that must hold. A literal is a variable, or {@link Polynomial#not} of one. */
  public ProblemBuilder hardClause(int... literals) {
    return row(Row.atLeast("clause " + ++clauses, Polynomial.sum(literals), 1));
  }

  /** Adds a clause that adds {@code weight} to the objective while it is false. */
  public ProblemBuilder softClause(double weight, int... literals) {
    clauses++;
    int[] negated = new int[literals.length];
    Arrays.setAll(negated, i -> Polynomial.not(literals[i]));
    return product(weight, negated);
  }

  private void count(int factors) {
    long before = nonzeros;
    nonzeros += factors;
    // Asking for the heap's size at every row would slow the reading of a large file.
    if (before >> 16 != nonzeros >> 16
        || nonzeros > SizeLimits.NONZEROS
        || rows.size() > SizeLimits.ROWS) {
      SizeLimits.checkModel(rows.size(), nonzeros);
    }
  }

  /** Sets the most groups of a {@code kcut}. */
  public ProblemBuilder groups(int most) {
    if (most < 1) {
      throw new InvalidInputException(
          Option.GROUPS.mention() + " must be at least 1, but it is " + most + ".");
    }
    groups = most;
    return this;
  }

  /** Sets the square matrices A and B of a {@code qap}, whose side is its number of variables. */
  public ProblemBuilder matrices(double[][] flows, double[][] distances) {
    int n = flows.length;
    SizeLimits.checkFacilities(n);
    List<double[]> lines = Stream.of(flows, distances).flatMap(Arrays::stream).toList();
    if (distances.length != n
        || variables > n
        || lines.stream().anyMatch(line -> line.length != n)) {
      throw new InvalidInputException(
          "the matrices must both be square, with a row for each variable. Check their sizes.");
    }
    matrices =
        lines.stream().flatMapToDouble(Arrays::stream).map(ProblemBuilder::checked).toArray();
    return variables(n);
  }

  /** Adds to a variable's linear coefficient. A vertex of a set problem with none weighs 1. */
  public ProblemBuilder linear(int variable, double value) {
    if (!meaning.hasLinearTerms()) {
      throw new InvalidInputException(kind + " has no linear terms. Use qubo or ising.");
    }
    if (checked(variable) >= linear.length) {
      linear = Arrays.copyOf(linear, Math.max(variables, 2 * linear.length));
    }
    linear[variable] = checked(linear[variable] + value);
    weighted.set(variable);
    return this;
  }

  /** Adds to the linear coefficient of a named variable. */
  public ProblemBuilder linear(String label, double value) {
    return linear(variable(label), value);
  }

  /**
   * Adds to the weight of an edge or a product; set problems ignore the weight. A variable paired
   * with itself is linear in {@code qubo}, constant in {@code ising}, barred from the set in {@code
   * mis}, a square in {@code model}, and without effect otherwise.
   */
  public ProblemBuilder term(int first, int second, double weight) {
    checked(weight);
    return switch (checked(first) == checked(second) ? meaning.diagonal() : Engine.Diagonal.KEPT) {
      case KEPT -> {
        terms.add(first, second, weight);
        yield this;
      }
      case LINEAR -> linear(first, weight);
      case CONSTANT -> offset(weight);
      case IGNORED -> this;
    };
  }

  /** Adds to the weight of a pair of named variables. */
  public ProblemBuilder term(String first, String second, double weight) {
    return term(variable(first), variable(second), weight);
  }

  /** Adds a constant to the objective. */
  public ProblemBuilder offset(double value) {
    offset += checked(value);
    return this;
  }

  /** Asks for the highest objective. Cuts and sets always do. */
  public ProblemBuilder maximize() {
    sense = Sense.MAX;
    return this;
  }

  /** Notes something odd about the input, for the result to repeat. */
  public ProblemBuilder warning(String message) {
    warnings.add(message);
    return this;
  }

  /** Builds it, or throws {@link InvalidInputException} if it is no problem of its kind. */
  public Problem build() {
    double[] values = Arrays.copyOf(linear, variables);
    for (int v = 0; meaning.isSet() && v < variables; v++) {
      values[v] = weighted.get(v) ? values[v] : 1;
    }
    Terms merged = terms.merged(variables);
    for (double weight : merged.weight()) {
      checked(weight);
    }
    if (!domains.isEmpty()) {
      domains.addAll(Collections.nCopies(variables - domains.size(), Domain.BINARY));
    }
    if (matrices.length > 0 && matrices.length != 2L * variables * variables) {
      throw new InvalidInputException(
          "the matrices have no row for some variables. Set them last.");
    } else if (domains.stream().anyMatch(domain -> !domain.equals(Domain.BINARY))
        && !meaning.hasDomains()) {
      throw new InvalidInputException(kind + " fixes its variables' domains. Use the kind model.");
    }
    var structure =
        new Structure(
            List.copyOf(domains),
            products.build(),
            List.copyOf(rows),
            List.copyOf(sets),
            groups,
            matrices);
    var problem =
        new Problem(kind, sense, labels, values, merged, checked(offset), warnings, structure);
    meaning.check(problem);
    return problem;
  }

  private int checked(int variable) {
    if (variable < 0 || variable >= variables) {
      throw new InvalidInputException(
          "variable "
              + variable
              + " is outside 0.."
              + (variables - 1)
              + ". Declare it first, with variables(count).");
    }
    return variable;
  }

  static double checked(double value) {
    if (Double.isNaN(value) || Math.abs(value) > SizeLimits.WEIGHT) {
      throw new InvalidInputException(
          "the weight " + value + " is not a number within the limit of ±1e100. Rescale it.");
    }
    return value;
  }
}
