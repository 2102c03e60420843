package org.neurosa.engine.standing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.Solver;
import org.neurosa.StandingRun;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.TooLargeException;
import org.neurosa.Violation;
import org.neurosa.engine.mapping.Proofs.Verdict;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

class StandingArbiterTest {
  private static final int FACTOR = Integer.getInteger("neurosa.histories", 1);

  /** The real arbiter and PEs beside a plain model, against which each answer is checked. */
  private static final class Rig {
    final PlainModel model;
    final StandingPlan plan;
    final Random random;
    final Map<String, Integer> table = new HashMap<>();
    final Map<String, Double> storedAnchors = new HashMap<>();
    Map<String, Integer> anchor = Map.of();
    final List<StandingPe> pes = new ArrayList<>();
    History history;
    StandingArbiter arbiter;
    Revision last;
    long applied;
    long now;

    Rig(ProblemKind kind, Options options, long seed) {
      model = new PlainModel(kind);
      model.moveCost = options.moveCost();
      random = new Random(seed);
      ProblemBuilder builder = Problem.builder(kind);
      Problem empty =
          (kind == ProblemKind.KCUT ? builder.groups(PlainModel.GROUPS) : builder).build();
      plan = StandingPlan.of(1, "a", empty, options, seed, 2);
      history = new History(empty, options, plan.pes());
      IntStream.range(0, plan.pes()).forEach(pe -> pes.add(new StandingPe(1, pe)));
      start(StandingArbiter.Published.nothing(Map.of()));
    }

    void start(StandingArbiter.Published published) {
      arbiter = new StandingArbiter(plan, history, published, random.nextLong(), 200);
      decide();
    }

    void restart() {
      decide();
      history =
          new History(
              History.Saved.read(
                  new StateReader(history.save().write(new StateWriter()).toBytes())),
              plan.pes());
      Revision before = last;
      var values = new HashMap<String, Double>();
      table.forEach((v, value) -> values.put(v, (double) value));
      var verdict = new Verdict(last.status(), last.bound(), last.gap(), last.conflict());
      start(
          new StandingArbiter.Published(
              last.number(),
              last.resting(),
              last.objective(),
              verdict,
              values,
              Map.copyOf(storedAnchors)));
      assertThat(last).as("a restart publishes nothing").isSameAs(before);
    }

    void change(Change change) {
      Size foreseen = new ChangeCheck(history.problem()).sizeAfter(change);
      assertThat(arbiter.change(change, Long.MAX_VALUE, now)).isTrue();
      assertThat(history.problem().size().bytes()).isLessThanOrEqualTo(foreseen.bytes());
      model.apply(change);
      applied++;
    }

    void work() {
      StandingPe pe = pes.get(random.nextInt(pes.size()));
      if (pe.isReady()) {
        arbiter.receive(pe.work());
      }
    }

    void rest() {
      for (decide(); !arbiter.isResting(); decide()) {
        work();
      }
    }

    void decide() {
      StandingArbiter.Decision decision = arbiter.decide(++now);
      assertThat(arbiter.failure()).isEmpty();
      decision.orders().forEach(order -> pes.get(order.pe()).accept(order));
      storedAnchors.putAll(decision.anchors());
      decision.revision().ifPresent(this::check);
    }

    private void check(Revision revision) {
      revision.removed().forEach(v -> assertThat(table.remove(v)).isNotNull());
      var before = new HashMap<>(table);
      table.putAll(revision.values());
      last = revision;
      assertThat(revision.number()).isEqualTo(applied);
      assertThat(table.keySet()).isEqualTo(model.linear.keySet()).hasSize(revision.variables());
      assertThat(table.entrySet()).allMatch(row -> model.allows(row.getKey(), row.getValue()));
      assertThat(revision.objective()).isCloseTo(model.objective(table), within(0.0));
      assertThat(revision.feasible()).isEqualTo(model.violation(table) == 0);
      assertThat(revision.feasible() || !model.pins.isEmpty() || !model.kind.isGraph())
          .as("only pins make a graph infeasible")
          .isTrue();

      before.entrySet().removeIf(row -> !revision.values().containsKey(row.getKey()));
      assertThat(before.entrySet())
          .hasSize(revision.moved())
          .noneMatch(row -> row.getValue().equals(table.get(row.getKey())));
      Map<String, Double> broken = model.broken(table);
      assertThat(revision.violations().stream().mapToDouble(Violation::amount).sum())
          .isEqualTo(Math.min(model.violation(table), model.kind.isGraph() ? 100 : 1e9));
      if (revision.feasible()) {
        checkMovesFromTheAnchor();
        anchor = Map.copyOf(table);
        storedAnchors.clear();
      } else if (before.size() == revision.values().size()
          && !before.isEmpty()
          && before.entrySet().stream()
              .allMatch(row -> model.allows(row.getKey(), row.getValue()))) {
        var unmoved = new HashMap<>(table);
        unmoved.putAll(before);
        assertThat(model.broken(unmoved).keySet())
            .as("an infeasible answer moves only to mend")
            .containsAll(broken.keySet())
            .hasSizeGreaterThan(broken.size());
      }
    }

    private void checkMovesFromTheAnchor() {
      var unmoved = new HashMap<>(table);
      unmoved.replaceAll(
          (v, value) ->
              anchor.containsKey(v) && model.allows(v, anchor.get(v)) ? anchor.get(v) : value);
      long moves =
          table.keySet().stream().filter(v -> !table.get(v).equals(unmoved.get(v))).count();
      if (moves > 0 && model.violation(unmoved) == 0) {
        assertThat(model.cost(unmoved) - model.cost(table))
            .as("the gain of the moves")
            .isGreaterThan(model.moveCost * moves);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(value = ProblemKind.class, names = "QAP", mode = EnumSource.Mode.EXCLUDE)
  void everyAnswerIsExactAndEveryMovePays(ProblemKind kind) {
    for (int seed = 0; seed < 6 * FACTOR; seed++) {
      var rig =
          new Rig(kind, Options.defaults().withExact(false).withMoveCost(seed % 3 * 0.75), seed);
      for (int step = 0; step < 300; step++) {
        switch (rig.random.nextInt(20)) {
          case 0 -> rig.restart();
          case 1, 2, 3 -> rig.work();
          case 4, 5, 6, 7, 8, 9, 10 -> rig.decide();
          default -> rig.change(rig.model.randomEdit(rig.random, 4 + 4 * (seed % 4)).build());
        }
      }
      rig.decide();
      Result result = rig.arbiter.result(StopReason.CANCELLED, "", 0);
      assertThat(result.objective()).isCloseTo(rig.last.objective(), within(0.0));
      assertThat(result.feasible()).isEqualTo(rig.last.feasible());
    }
  }

  @ParameterizedTest
  @EnumSource(value = ProblemKind.class, names = "QAP", mode = EnumSource.Mode.EXCLUDE)
  void runRestsAtTheOptimumAndLeavesItsPesIdle(ProblemKind kind) {
    var rig = new Rig(kind, Options.defaults(), 1);
    for (int round = 0; round < 8 * FACTOR; round++) {
      IntStream.range(0, 6)
          .forEach(i -> rig.change(rig.model.randomEdit(rig.random, 5).moveCost(0).build()));
      rig.rest();
      assertThat(rig.last.resting()).isTrue();
      assertThat(rig.pes).allMatch(StandingPe::isIdle);
      assertThat(rig.last.feasible() ? rig.model.cost(rig.table) + 0.0 : Double.POSITIVE_INFINITY)
          .isEqualTo(rig.model.optimum() + 0.0);
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = ProblemKind.class,
      names = {"MAXCUT", "MIS", "CLIQUE", "KCUT", "COLOURING", "MODEL"})
  void regionsOfALargeProblemKeepThePromises(ProblemKind kind) {
    int labels = kind == ProblemKind.CLIQUE ? 150 : 300;
    var rig = new Rig(kind, Options.defaults().withMoveCost(0.25), 2);
    ChangeBuilder graph = Change.builder();
    for (int i = 0; i < 20 * labels; i++) {
      graph.set(
          "v" + rig.random.nextInt(labels),
          "v" + rig.random.nextInt(labels),
          rig.random.nextInt(5) - 2);
    }
    rig.change(graph.build());
    for (int step = 0; step < 12; step++) {
      rig.change(rig.model.randomChange(rig.random, labels).build());
      rig.decide();
      IntStream.range(0, 4).forEach(i -> rig.work());
    }
    rig.pes.forEach(StandingPe::close);
  }

  @Test
  void restartKeepsTheProofAndTheBound() {
    var rig = new Rig(ProblemKind.QUBO, Options.defaults(), 0);
    rig.change(Change.builder().set("a", -2).set("b", -3).set("a", "b", 9).build());
    rig.rest();
    rig.restart();
    Revision before = rig.last;
    rig.arbiter.acknowledge();
    rig.decide();
    assertThat(rig.last)
        .isNotSameAs(before)
        .extracting(Revision::status, Revision::bound)
        .containsExactly(Status.OPTIMAL, -3.0);
  }

  @Test
  void problemThatIsTooLargeForAPeIsSearchedInPartsWithAWarning() {
    var rig = new Rig(ProblemKind.MAXCUT, Options.defaults(), 0);
    ChangeBuilder path = Change.builder();
    IntStream.range(0, 2500).forEach(v -> path.set("v" + v, "v" + (v + 1), 1));
    rig.arbiter.change(path.build(), Long.MAX_VALUE, 0);
    var first = (Order.Piece) rig.arbiter.decide(1).orders().get(0);
    rig.arbiter.receive(
        Report.refused(1, first.pe(), first.task(), new TooLargeException("no room")));
    rig.arbiter.acknowledge();
    StandingArbiter.Decision next = rig.arbiter.decide(2);
    assertThat(next.revision().orElseThrow().resting()).isFalse();
    assertThat(next.revision().orElseThrow().warnings())
        .singleElement()
        .asString()
        .contains("in parts", "no room");
    assertThat(((Order.Piece) next.orders().get(0)).count()).isLessThan(first.count() / 2);
  }

  @Test
  void badChangeLeavesNoTraceAndARetryDoesNothing() {
    var rig = new Rig(ProblemKind.MODEL, Options.defaults(), 0);
    Change first =
        Change.builder()
            .changeId("c1")
            .set("a", "b", 1e100)
            .hardClause("r", "~a")
            .fix("b", 1)
            .build();
    rig.change(first);
    byte[] before = StoredStandingProblem.toBytes(rig.history.problem());
    Map.of(
            "not a variable",
            Change.builder().remove("b").fix("b", 1),
            "its values are 0 and 1",
            Change.builder().set("c", 2).fix("c", 2),
            "1e100",
            Change.builder().removeRow("r").add("b", "a", 1e100),
            "stay binary",
            Change.builder().bounds("a", 0, 5),
            "Free it too",
            Change.builder().bounds("b", 2, 5),
            "not binary",
            Change.builder().bounds("c", 0, 5).hardClause("s", "c"),
            "different change",
            Change.builder().changeId("c1").set("a", 1),
            "neither terms nor a clause",
            Change.builder().row("r", 0, 0),
            "does not exist",
            Change.builder().setTerm("s", "a", 1),
            "memory budget",
            Change.builder().set("one more"))
        .forEach(
            (cause, bad) ->
                assertThatThrownBy(() -> rig.arbiter.change(bad.build(), 0, 0))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(cause));
    assertThat(rig.arbiter.change(first, 0, 0)).isFalse();
    assertThat(rig.history.revision()).isEqualTo(1);
    assertThat(StoredStandingProblem.toBytes(rig.history.problem())).isEqualTo(before);
  }

  @Test
  void memoryAndCheckpointFollowThePresentSize() {
    var rig = new Rig(ProblemKind.MAXCUT, Options.defaults(), 0);
    ChangeBuilder grow = Change.builder();
    ChangeBuilder shrink = Change.builder();
    IntStream.range(0, 800)
        .forEach(
            i -> {
              grow.set("hub", "v" + i, 1);
              shrink.remove("v" + i);
            });
    rig.change(Change.builder().set("hub", "a", 1).build());
    int small = rig.history.save().base().length;
    rig.change(grow.build());
    rig.decide();
    rig.change(shrink.build());
    assertThat(rig.history.problem().hasShrunk()).isTrue();
    rig.decide();
    assertThat(rig.history.problem().hasShrunk()).isFalse();
    assertThat(rig.history.save().base()).hasSize(small);
    rig.change(Change.builder().set("hub", "a", -1).build());
    rig.decide();
    assertThat(rig.last.moved()).isEqualTo(1);
  }

  @Test
  void largeWeightThatHasGoneLeavesNoErrorAndRoundingMovesNothing() {
    var answers = new ArrayList<Revision>();
    Problem problem = Problem.builder(ProblemKind.QUBO).linear("a", -0.1).linear("b", -1).build();
    try (StandingRun run = new Solver(Options.defaults()).stand(problem, answers::add)) {
      run.change(Change.builder().set("a", "b", -1e30).build());
      run.change(Change.builder().remove("a", "b").build());
      assertThat(answers.get(answers.size() - 1).objective()).isEqualTo(-1.1);
      run.change(Change.builder().set("c", 0.3).fix("a", 1).fix("b", 1).build());
      run.change(Change.builder().set("c", "a", -0.1).set("c", "b", -0.2).build());
      assertThat(run.current().assignment()).isEqualTo("110");
    }
  }

  @Test
  void extremeWeightsAndBoundsEndNoRun() {
    var rig = new Rig(ProblemKind.MODEL, Options.defaults().withMoveCost(1e100).withSweeps(100), 0);
    rig.change(
        Change.builder()
            .set("a", 1e100)
            .bounds("n", -1_000_000_000, 1_000_000_000)
            .add("n", "a", 1)
            .build());
    rig.rest();
    rig.change(Change.builder().remove("a").row("r", 7e8, 7e8, Change.Entry.of("n", 1)).build());
    rig.rest();
    assertThat(rig.table).containsExactly(Map.entry("n", 700_000_000));
  }

  @Test
  void infeasibleModelIsPublishedAsSuchAndHeals() throws InterruptedException {
    Problem problem =
        Problem.builder(ProblemKind.MODEL).linear("x", 3).linear("y", 4).maximize().build();
    Change.Entry[] both = {Change.Entry.of("x", 1), Change.Entry.of("y", 1)};
    try (StandingRun run = new Solver(Options.defaults()).stand(problem, revision -> {})) {
      assertThat(run.awaitRest().objective()).isEqualTo(7);
      assertThat(run.change(Change.builder().row("need", 3, 3, both).build())).isEqualTo(1);
      assertThat(run.awaitRest().violations()).containsExactly(new Violation("need", 1));
      run.change(Change.builder().row("need", 1, 1, both).build());
      Result healed = run.awaitRest();
      assertThat(healed.values()).containsExactly(0.0, 1.0);
      assertThat(healed.revision()).isEqualTo(2);
    }
  }
}
