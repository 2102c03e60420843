package org.neurosa.engine;

import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.neurosa.Engine;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.SampleOptions;
import org.neurosa.Snapshot;
import org.neurosa.StandingRun;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.run.LocalLoop;
import org.neurosa.engine.run.Preparation;
import org.neurosa.engine.sampling.LocalSampling;
import org.neurosa.engine.standing.LocalStandingRun;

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
    long began = System.nanoTime();
    Result result =
        new LocalLoop(LocalLoop.plan(id, problem, options), listener::accept).run(cancelled);
    return Preparation.planned(result, (System.nanoTime() - began) / 1_000_000);
  }

  @Override
  public StandingRun stand(Problem problem, Options options, Consumer<Revision> listener) {
    return LocalStandingRun.start(problem, options, listener);
  }

  @Override
  public Sampling sampling(Problem problem, SampleOptions options, BooleanSupplier cancelled) {
    return new LocalSampling(problem, options, KernelChoice.fromEnvironment(), cancelled);
  }
}
