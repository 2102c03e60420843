package org.neurosa.engine.standing;

import java.util.Set;
import org.neurosa.Domain;
import org.neurosa.Problem;
import org.neurosa.engine.formulation.StoredProblem;
import org.neurosa.engine.standing.StandingRow.Kind;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The stored form of a changing problem. */
final class StoredStandingProblem {
  private StoredStandingProblem() {}

  static byte[] toBytes(StandingProblem problem) {
    var out = StateWriter.versioned();
    StoredProblem.write(problem.shape, out);
    out.putInt(problem.pairs.size()).putDouble(problem.offset).putDouble(problem.moveCost);
    out.putInt(problem.variables());
    int[] numbers = new int[problem.slots()];
    int next = 0;
    for (int v : problem.occupied().toArray()) {
      numbers[v] = next++;
      StandingProblem.Variable variable = problem.get(v);
      Domain domain = variable.domain;
      boolean limited = variable.pin != null || !domain.equals(problem.newDomain());
      out.putString(variable.label).putDouble(variable.linear).putBoolean(limited);
      if (limited) {
        out.putInt(domain.type().ordinal()).putDouble(domain.lower()).putDouble(domain.upper());
        out.putBoolean(variable.pin != null)
            .putInt(variable.pin == null ? 0 : variable.pin.intValue());
      }
    }
    problem.pairs.forEach(
        (u, v, weight) -> out.putInt(numbers[u]).putInt(numbers[v]).putDouble(weight));
    write(problem.products, numbers, out);
    out.putInt(problem.rows.size());
    for (StandingRow row : problem.rows) {
      out.putString(row.name).putDouble(row.lower).putDouble(row.upper);
      write(row.products, numbers, out.putInt(row.kind.ordinal()).putDouble(row.weight));
    }
    return out.toBytes();
  }

  private static void write(Set<Product> products, int[] numbers, StateWriter out) {
    out.putInt(products.size());
    products.forEach(p -> out.putDouble(p.coefficient).putInts(p.renumbered(numbers)));
  }

  static StandingProblem fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    Problem shape = StoredProblem.read(in);
    int pairs = in.getInt();
    var problem = new StandingProblem(shape, pairs);
    if (in.version() > 2) {
      problem.offset = in.getDouble();
      problem.moveCost = in.getDouble();
    }
    for (int left = in.getInt(); left > 0; left--) {
      int v = problem.variable(in.getString());
      problem.setLinear(v, in.getDouble());
      if (in.getBoolean()) {
        var domain = new Domain(Domain.Type.values()[in.getInt()], in.getDouble(), in.getDouble());
        boolean pinned = in.getBoolean();
        double pin = in.getInt();
        problem.setLimits(v, domain, pinned ? pin : null);
      }
    }
    for (int left = pairs; left > 0; left--) {
      problem.pairs.add(in.getInt(), in.getInt(), in.getDouble());
    }
    for (int left = in.getInt(); left > 0; left--) {
      problem.addProduct(in.getDouble(), in.getInts());
    }
    for (int left = in.getInt(); left > 0; left--) {
      readRow(in, problem);
    }
    return problem;
  }

  private static void readRow(StateReader in, StandingProblem problem) {
    var row = new StandingRow(in.getString(), Kind.HARD, in.getDouble(), in.getDouble(), 0);
    if (in.version() > 2) {
      row.kind = Kind.values()[in.getInt()];
      row.weight = in.getDouble();
    } else if (in.getBoolean()) {
      // Version 2 holds a soft clause as one product, or as none once it has lost a variable.
      boolean whole = in.getInt() > 0;
      problem.addSoftClause(
          row.name, whole ? in.getDouble() : 0, whole ? in.getInts() : new int[0]);
      return;
    }
    problem.addRow(row);
    for (int left = in.getInt(); left > 0; left--) {
      problem.addTerm(row, in.getDouble(), in.getInts());
    }
  }
}
