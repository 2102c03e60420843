package org.neurosa.engine.run;

import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.neurosa.Engine;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.engine.formulation.Formulation;

/** The engine behind the Java API. */
public final class LocalEngine implements Engine {
  @Override
  public Meaning meaningOf(ProblemKind kind) {
    return Formulation.of(kind);
  }

  @Override
  public Result solve(
      String id,
      Problem problem,
      Options options,
      BiConsumer<Snapshot, Boolean> listener,
      BooleanSupplier cancelled) {
    return new LocalLoop(LocalLoop.plan(id, problem, options), listener::accept).run(cancelled);
  }
}
