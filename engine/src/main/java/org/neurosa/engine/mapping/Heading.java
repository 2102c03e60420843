package org.neurosa.engine.mapping;

import org.neurosa.Mapping;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** What it takes to end a run and to name it in a result, even if its plan cannot be unpacked. */
public record Heading(
    String id, ProblemKind kind, Sense sense, int variables, Mapping mapping, long seed, int pes) {
  public static Heading of(Plan plan) {
    Problem problem = plan.problem();
    return new Heading(
        plan.id(),
        problem.kind(),
        problem.sense(),
        problem.variables(),
        plan.mapping(),
        plan.seed(),
        plan.pes());
  }

  public StateWriter write(StateWriter out) {
    out.putString(id).putString(kind.name()).putString(sense.name()).putInt(variables);
    return out.putString(mapping.name()).putLong(seed).putInt(pes);
  }

  public static Heading read(StateReader in) {
    return new Heading(
        in.getString(),
        ProblemKind.valueOf(in.getString()),
        Sense.valueOf(in.getString()),
        in.getInt(),
        Mapping.valueOf(in.getString()),
        in.getLong(),
        in.getInt());
  }
}
