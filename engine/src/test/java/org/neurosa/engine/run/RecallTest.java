package org.neurosa.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Instances;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Oracle;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;

/** What an arbiter owes to earlier attempts and earlier engines. */
class RecallTest {
  private static final Problem TORUS = Instances.torus(24, 1);

  /** A run whose every part passes through its bytes on demand. */
  private static final class Driver {
    final Planner.Plans plans;
    final Plan plan;
    final List<ProcessingElement> elements = new ArrayList<>();
    final ArrayDeque<Grant> grants = new ArrayDeque<>();
    final int[] replayed = new int[TORUS.variables()];
    Arbiter arbiter = new Arbiter();
    Result result;

    Driver(Mapping mapping) {
      Options options =
          Options.defaults().withMapping(mapping).withTimeLimit(Options.NO_TIME_LIMIT);
      plans = Planner.plan(0, "run", TORUS, options, 1, 2);
      plan = plans.arbiter();
      for (PePlan pe : plans.pes()) {
        elements.add(new ProcessingElement());
        grants.add(pe.firstGrant());
      }
    }

    Driver work(int bursts) {
      for (int i = 0; i < bursts; i++) {
        Grant grant = grants.remove();
        arbiter.receive(
            elements.get(grant.pe()).accept(plans.pes().get(grant.pe()), grant).orElseThrow());
        decide();
      }
      return this;
    }

    void decide() {
      Arbiter.Decision decision = arbiter.decide(plan, 0);
      decision.grants().forEach(grant -> grant.applyTo(replayed));
      grants.addAll(decision.grants());
      result = decision.result();
    }

    Snapshot snapshot() {
      return arbiter.snapshot(plan, 0);
    }

    Result cancel() {
      arbiter.cancel();
      decide();
      return result;
    }

    /** Restores the run as if an engine of another generation had saved it. */
    void upgrade() {
      elements.replaceAll(element -> ProcessingElement.fromBytes(asOtherEngine(element.toBytes())));
      byte[] bytes = asOtherEngine(arbiter.toBytes());
      // The engine's number also stands before the run, which ends the bytes, and its length.
      int at = 0;
      while (ByteBuffer.wrap(bytes).getInt(at) != bytes.length - at - Integer.BYTES) {
        at++;
      }
      ByteBuffer.wrap(bytes).putInt(at - Integer.BYTES, -Grant.ENGINE);
      arbiter = Arbiter.fromBytes(bytes);
      arbiter.resume(plan);
      arbiter = Arbiter.fromBytes(arbiter.toBytes());
      grants.clear();
      grants.addAll(arbiter.outstanding());
    }

    private static byte[] asOtherEngine(byte[] bytes) {
      return ByteBuffer.wrap(bytes).putInt(Integer.BYTES, -Grant.ENGINE).array();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aResultIsNeverWorseThanASnapshotOfAnEarlierAttempt(Mapping mapping) {
    Snapshot seen = new Driver(mapping).work(mapping == Mapping.ENSEMBLE ? 16 : 30).snapshot();
    var replay = new Driver(mapping);
    replay.arbiter.recall(replay.plan, seen);
    replay.arbiter = Arbiter.fromBytes(replay.arbiter.toBytes());
    Result result = replay.work(2).cancel();
    assertThat(new Driver(mapping).work(2).cancel().objective()).isLessThan(seen.objective());
    assertThat(result.assignment()).isEqualTo(seen.assignment());
    assertThat(result.sweeps() + result.steps()).isEqualTo(seen.sweeps() + seen.steps());
  }

  @ParameterizedTest
  @EnumSource
  void aRecalledSnapshotLeavesTheSearchAsItIs(Mapping mapping) {
    var replay = new Driver(mapping);
    replay.arbiter.recall(replay.plan, new Driver(mapping).work(10).snapshot());
    replay.arbiter = Arbiter.fromBytes(replay.arbiter.toBytes());
    assertThat(replay.work(20).cancel()).isEqualTo(new Driver(mapping).work(20).cancel());
  }

  @ParameterizedTest
  @EnumSource
  void aRunOfAnotherEngineSearchesAfreshFromItsBestState(Mapping mapping) {
    var run = new Driver(mapping).work(5);
    Snapshot before = run.snapshot();
    run.upgrade();
    assertThat(run.snapshot()).isEqualTo(before);
    Arrays.fill(run.replayed, 1);
    Snapshot first = run.work(2).snapshot();
    assertThat(Instances.assignment(run.replayed)).isEqualTo(first.assignment());
    assertThat(first.round()).isEqualTo(before.round() + 1);
    Result result = run.work(24).cancel();
    assertThat(result.objective()).isGreaterThan(before.objective());
    assertThat(Oracle.objective(TORUS, result.assignment())).isEqualTo(result.objective());
  }
}
