package org.neurosa.engine.standing;

import java.util.Map;
import java.util.Objects;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;

/** Makes revision 0 of a fixed problem. */
final class FirstProblem {
  private FirstProblem() {}

  /** Copies a problem, or refuses one that cannot stand. */
  static StandingProblem of(Problem fixed, Map<String, Integer> pins) {
    if (Formulation.of(fixed.kind()).pairRule().isEmpty()) {
      throw new InvalidInputException(
          "a "
              + fixed.kind()
              + " problem cannot change while it runs. Solve each version of it anew.");
    } else if (!fixed.sets().isEmpty()) {
      throw new InvalidInputException(
          "a standing run cannot have the special ordered set '%s'. Write it as rows with binary variables."
              .formatted(fixed.sets().get(0).name()));
    }
    var problem =
        new StandingProblem(
            StandingProblem.builderLike(fixed).variables(1).offset(fixed.offset()).build(),
            fixed.terms());
    for (int v = 0; v < fixed.variables(); v++) {
      problem.setLinear(problem.variable(fixed.label(v)), fixed.linear(v));
      problem.setLimits(v, fixed.domain(v), null);
    }
    for (int v : Pins.of(fixed, pins).variables()) {
      Domain domain = fixed.domain(v);
      problem.setLimits(
          v, domain, Changes.meant(domain, Objects.requireNonNull(pins.get(fixed.label(v)))));
    }
    for (int t = 0; t < fixed.terms(); t++) {
      problem.pairs.add(fixed.first(t), fixed.second(t), fixed.weight(t));
    }
    for (int t = 0; t < fixed.products().terms(); t++) {
      problem.addProduct(fixed.products().coefficient(t), fixed.products().factors(t));
    }
    for (Row row : fixed.rows()) {
      if (problem.rowsByName.containsKey(row.name())) {
        throw new InvalidInputException(
            "two rows are called '"
                + row.name()
                + "', and a change names a row. Rename one; or, if it is an indicator row with two bounds, give each bound a row of its own.");
      }
      var copy =
          problem.addRow(
              new StandingRow(row.name(), StandingRow.Kind.HARD, row.lower(), row.upper(), 0));
      for (int t = 0; t < row.sum().terms(); t++) {
        problem.addTerm(copy, row.sum().coefficient(t), row.sum().factors(t));
      }
    }
    return problem;
  }
}
