package org.neurosa.engine.formulation;

import java.util.Optional;
import java.util.function.Consumer;
import org.neurosa.Domain;
import org.neurosa.Engine;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.VariableException;
import org.neurosa.Violation;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.terms.Sum;

/** A polynomial in binary, spin, integer and continuous variables, under rows. */
class ModelFormulation extends Formulation {
  @Override
  public Score score(Problem problem, double[] values) {
    Sum objective = linearPart(problem, values);
    for (int t = 0; t < problem.terms(); t++) {
      objective.add(problem.weight(t) * values[problem.first(t)] * values[problem.second(t)]);
    }
    Polynomial products = problem.products();
    for (int t = 0; t < products.terms(); t++) {
      objective.add(products.coefficient(t) * Rows.product(products, t, values));
    }
    double violation = 0;
    for (Row row : problem.rows()) {
      violation += Rows.violation(problem, row, values);
    }
    for (OrderedSet set : problem.sets()) {
      violation += Rows.violation(set, values);
    }
    return Score.of(violation, objective.value(), problem.sense());
  }

  @Override
  void forEachViolation(Problem problem, double[] values, Consumer<Violation> visitor) {
    for (Row row : problem.rows()) {
      double amount = Rows.violation(problem, row, values);
      if (amount > 0) {
        visitor.accept(new Violation(row.name(), amount));
      }
    }
    for (OrderedSet set : problem.sets()) {
      double amount = Rows.violation(set, values);
      if (amount > 0) {
        visitor.accept(new Violation(set.name(), amount));
      }
    }
  }

  @Override
  public void check(Problem problem) {
    super.check(problem);
    checkNegations(problem, problem.products());
    problem.rows().forEach(row -> checkNegations(problem, row.sum()));
  }

  private static void checkNegations(Problem problem, Polynomial sum) {
    for (int t = 0; t < sum.terms(); t++) {
      for (int i = 0; i < sum.degree(t); i++) {
        int v = Polynomial.not(sum.factor(t, i));
        if (v >= 0 && !problem.domain(v).equals(Domain.BINARY)) {
          throw new VariableException(
              v,
              "the variable '"
                  + problem.label(v)
                  + "' is negated, but it is not binary. Write 1 - x as two terms.");
        }
      }
    }
  }

  @Override
  public Encoding encode(Problem problem, Pins pins) {
    return new ModelEncoding(problem, pins);
  }

  @Override
  public long couplings(Problem problem) {
    // A row is held as it was read, presolved, and by rows and by columns: as much as some terms.
    long rows = problem.rows().stream().mapToLong(row -> 4L + row.sum().nonzeros()).sum();
    return problem.terms() + rows + problem.products().nonzeros() + 4L * problem.products().terms();
  }

  @Override
  public boolean hasDomains() {
    return true;
  }

  @Override
  public Engine.Diagonal diagonal() {
    return Engine.Diagonal.KEPT;
  }

  @Override
  public String objectiveName() {
    return "objective";
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.PRODUCT);
  }

  @Override
  public boolean hasRows() {
    return true;
  }
}
