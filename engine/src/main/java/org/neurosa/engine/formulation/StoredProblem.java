package org.neurosa.engine.formulation;

import java.util.Arrays;
import org.neurosa.Domain;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The stored form of a problem. Version 1 ends after the terms, and version 2 has no sets. */
public final class StoredProblem {
  private StoredProblem() {}

  public static void write(Problem problem, StateWriter out) {
    Formulation formulation = Formulation.of(problem.kind());
    int n = problem.variables();
    out.putInt(problem.kind().ordinal()).putBoolean(problem.sense() == Sense.MAX);
    out.putDouble(problem.offset()).putStrings(problem.warnings()).putStrings(problem.labels());
    out.putInt(n);
    for (int v = 0; formulation.hasLinearTerms() && v < n; v++) {
      out.putDouble(problem.linear(v));
    }
    out.putInt(problem.terms());
    for (int t = 0; t < problem.terms(); t++) {
      out.putInt(problem.first(t)).putInt(problem.second(t)).putDouble(problem.weight(t));
    }
    for (int v = 0; formulation.hasDomains() && v < n; v++) {
      Domain domain = problem.domain(v);
      out.putInt(domain.type().ordinal()).putDouble(domain.lower()).putDouble(domain.upper());
    }
    write(problem.products(), out);
    out.putInt(problem.rows().size());
    for (Row row : problem.rows()) {
      write(row.sum(), out.putString(row.name()));
      out.putDouble(row.lower()).putDouble(row.upper());
    }
    out.putInt(problem.sets().size());
    for (OrderedSet set : problem.sets()) {
      out.putString(set.name())
          .putInt(set.type())
          .putInts(set.variables().stream().mapToInt(v -> v).toArray());
    }
    out.putInt(problem.groups()).putBoolean(problem.hasMatrices());
    for (int i = 0; problem.hasMatrices() && i < n * n; i++) {
      out.putDouble(problem.flow(i / n, i % n)).putDouble(problem.distance(i / n, i % n));
    }
  }

  private static void write(Polynomial sum, StateWriter out) {
    out.putInt(sum.terms());
    for (int t = 0; t < sum.terms(); t++) {
      out.putDouble(sum.coefficient(t)).putInt(sum.degree(t));
      for (int i = 0; i < sum.degree(t); i++) {
        out.putInt(sum.factor(t, i));
      }
    }
  }

  public static Problem read(StateReader in) {
    ProblemKind kind = ProblemKind.values()[in.getInt()];
    Formulation formulation = Formulation.of(kind);
    ProblemBuilder builder = Problem.builder(kind);
    if (in.getBoolean()) {
      builder.maximize();
    }
    builder.offset(in.getDouble());
    in.getStrings().forEach(builder::warning);
    in.getStrings().forEach(builder::variable);
    int variables = in.getInt();
    builder.variables(variables);
    for (int v = 0; formulation.hasLinearTerms() && v < variables; v++) {
      builder.linear(v, in.getDouble());
    }
    for (int left = in.getInt(); left > 0; left--) {
      builder.term(in.getInt(), in.getInt(), in.getDouble());
    }
    if (in.version() > 1) {
      for (int v = 0; formulation.hasDomains() && v < variables; v++) {
        var domain = new Domain(Domain.Type.values()[in.getInt()], in.getDouble(), in.getDouble());
        builder.domain(v, domain.equals(Domain.BINARY) ? Domain.BINARY : domain);
      }
      readStructure(in, variables, builder);
    }
    return builder.build();
  }

  private static void readStructure(StateReader in, int n, ProblemBuilder builder) {
    for (int left = in.getInt(); left > 0; left--) {
      builder.product(in.getDouble(), readFactors(in));
    }
    for (int left = in.getInt(); left > 0; left--) {
      String name = in.getString();
      Polynomial.Builder sum = Polynomial.builder();
      for (int terms = in.getInt(); terms > 0; terms--) {
        sum.add(in.getDouble(), readFactors(in));
      }
      builder.row(new Row(name, sum.build(), in.getDouble(), in.getDouble()));
    }
    for (int left = in.version() > 2 ? in.getInt() : 0; left > 0; left--) {
      builder.sos(
          new OrderedSet(
              in.getString(), in.getInt(), Arrays.stream(in.getInts()).boxed().toList()));
    }
    int groups = in.getInt();
    if (groups > 0) {
      builder.groups(groups);
    }
    if (in.getBoolean()) {
      double[][] flows = new double[n][n];
      double[][] distances = new double[n][n];
      for (int i = 0; i < n * n; i++) {
        flows[i / n][i % n] = in.getDouble();
        distances[i / n][i % n] = in.getDouble();
      }
      builder.matrices(flows, distances);
    }
  }

  private static int[] readFactors(StateReader in) {
    int[] factors = new int[in.getInt()];
    Arrays.setAll(factors, i -> in.getInt());
    return factors;
  }
}
