package org.neurosa.engine.formulation;

import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The stored form of a problem. */
public final class StoredProblem {
  private StoredProblem() {}

  public static void write(Problem problem, StateWriter out) {
    out.putInt(problem.kind().ordinal()).putBoolean(problem.sense() == Sense.MAX);
    out.putDouble(problem.offset()).putStrings(problem.warnings()).putStrings(problem.labels());
    out.putInt(problem.variables());
    boolean linear = Formulation.of(problem.kind()).hasLinearTerms();
    for (int v = 0; linear && v < problem.variables(); v++) {
      out.putDouble(problem.linear(v));
    }
    out.putInt(problem.terms());
    for (int t = 0; t < problem.terms(); t++) {
      out.putInt(problem.first(t)).putInt(problem.second(t)).putDouble(problem.weight(t));
    }
  }

  public static Problem read(StateReader in) {
    ProblemKind kind = ProblemKind.values()[in.getInt()];
    ProblemBuilder builder = Problem.builder(kind);
    if (in.getBoolean()) {
      builder.maximize();
    }
    builder.offset(in.getDouble());
    in.getStrings().forEach(builder::warning);
    in.getStrings().forEach(builder::variable);
    int variables = in.getInt();
    builder.variables(variables);
    boolean linear = Formulation.of(kind).hasLinearTerms();
    for (int v = 0; linear && v < variables; v++) {
      builder.linear(v, in.getDouble());
    }
    for (int left = in.getInt(); left > 0; left--) {
      builder.term(in.getInt(), in.getInt(), in.getDouble());
    }
    return builder.build();
  }
}
