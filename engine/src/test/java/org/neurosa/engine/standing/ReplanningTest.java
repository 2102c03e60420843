package org.neurosa.engine.standing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neurosa.Assignment;
import org.neurosa.Change;
import org.neurosa.Change.Entry;
import org.neurosa.ChangeBuilder;
import org.neurosa.Domain;
import org.neurosa.Options;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.Row;
import org.neurosa.Solver;
import org.neurosa.StandingRun;
import org.neurosa.Status;
import org.neurosa.Violation;
import org.neurosa.engine.network.State;

/** A standing run as a user of the library has it. */
class ReplanningTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int NODES = 6;
  private static final int JOBS = 24;

  private final List<Revision> answers = new CopyOnWriteArrayList<>();

  private StandingRun stand(ProblemKind kind, Options options) {
    return new Solver(options.withPes(1)).stand(Problem.builder(kind).build(), answers::add);
  }

  private Revision last() {
    return answers.get(answers.size() - 1);
  }

  private int movesSince(int answer) {
    return answers.stream().skip(answer).mapToInt(Revision::moved).sum();
  }

  /** Each job costs nothing on the node of its number, which has room for five, and else 1. */
  private static Change placement() {
    ChangeBuilder change = Change.builder();
    for (int node = 0; node < NODES; node++) {
      change.row("cpu" + node, -INFINITY, 5);
    }
    for (int job = 0; job < JOBS; job++) {
      change.row("job" + job, 1, 1);
      for (int node = 0; node < NODES; node++) {
        String on = job + " on " + node;
        change
            .set(on, job % NODES == node ? 0 : 1)
            .setTerm("cpu" + node, on, 1)
            .setTerm("job" + job, on, 1);
      }
    }
    return change.build();
  }

  @Test
  void typoIsUndoneAndAFullNodeSendsAwayOnlyWhatItMust() throws InterruptedException {
    try (StandingRun run =
        stand(ProblemKind.MODEL, Options.defaults().withSweeps(200).withMoveCost(0.25))) {
      run.change(placement());
      Result before = run.awaitRest();
      assertThat(before.objective()).isZero();
      int seen = answers.size();

      run.change(Change.builder().rowUpper("cpu0", 0).rowUpper("cpu1", 0).build());
      assertThat(run.awaitRest().violations())
          .map(Violation::amount)
          .as("the other nodes have room for the jobs of one")
          .containsExactly(4.0);
      assertThat(movesSince(seen)).isEqualTo(8);
      run.change(Change.builder().rowUpper("cpu0", 5).rowUpper("cpu1", 5).build());
      assertThat(run.awaitRest().values()).isEqualTo(before.values());

      seen = answers.size();
      run.change(Change.builder().rowUpper("cpu0", 2).build());
      assertThat(answers.get(seen).feasible()).as("the first answer").isTrue();
      assertThat(run.awaitRest().objective()).isEqualTo(2);
      assertThat(movesSince(seen)).as("two jobs leave one node for another").isEqualTo(4);
    }
  }

  @Test
  void arrivalAtAFullNodePushesOthersOnInItsFirstAnswer() throws InterruptedException {
    ChangeBuilder line = Change.builder();
    IntStream.range(0, NODES).forEach(node -> line.row("cpu" + node, -INFINITY, 1));
    for (int job = 0; job < NODES - 1; job++) {
      line.row("job" + job, 1, 1);
      for (int node = job; node <= job + 1; node++) {
        String on = job + " on " + node;
        line.set(on, node - job).setTerm("cpu" + node, on, 1).setTerm("job" + job, on, 1);
      }
    }
    try (StandingRun run = stand(ProblemKind.MODEL, Options.defaults().withSweeps(200))) {
      run.change(line.build());
      assertThat(run.awaitRest().objective()).isZero();
      int seen = answers.size();

      run.change(
          Change.builder().row("new", 1, 1, Entry.of("x", 1)).setTerm("cpu0", "x", 1).build());

      assertThat(answers.get(seen).feasible()).isTrue();
      assertThat(answers.get(seen).objective()).isEqualTo(NODES - 1);
    }
  }

  @Test
  void repairsOfABadChangeGoWithItsUndo() throws InterruptedException {
    try (StandingRun run = stand(ProblemKind.MODEL, Options.defaults().withMoveCost(10))) {
      run.change(Change.builder().set("x", 1).set("y", 1).build());
      run.change(
          Change.builder().row("typo", 2, 2, Entry.of("y", 1)).hardClause("need", "x").build());
      assertThat(run.awaitRest().values()).containsExactly(1.0, 0.0);
      run.change(Change.builder().removeRow("typo").removeRow("need").build());
      assertThat(run.awaitRest().values()).containsExactly(0.0, 0.0);
    }
  }

  @Test
  void movesCountFromTheInitialAnswerUntilAChangeMakesThemCheap() throws InterruptedException {
    Problem problem =
        Problem.builder(ProblemKind.QUBO).linear("a", -1).linear("b", -2).term("a", "b", 9).build();
    Options options =
        Options.defaults()
            .withMoveCost(100)
            .withInitial(new Assignment("10", List.of("a", "b"), List.of()));
    try (StandingRun run = new Solver(options).stand(problem, answers::add)) {
      assertThat(run.awaitRest().assignment()).isEqualTo("10");
      run.change(Change.builder().moveCost(0.25).build());
      assertThat(run.awaitRest().assignment()).isEqualTo("01");
    }
  }

  @Test
  void realsAndUnboundedIntegersMeetSoftRows() throws InterruptedException {
    try (StandingRun run = stand(ProblemKind.MODEL, Options.defaults().withSweeps(2000))) {
      run.change(
          Change.builder()
              .domain("vans", Domain.integer(0, INFINITY))
              .set("vans", 4)
              .domain("post", Domain.continuous(0, INFINITY))
              .set("post", 2)
              .row("load", 7.5, INFINITY, Entry.of("vans", 3), Entry.of("post", 1))
              .build());
      assertThat(run.awaitRest().values()).containsExactly(2.0, 1.5);
      run.change(Change.builder().rowWeight("load", 1.5).build());
      Result soft = run.awaitRest();
      assertThat(soft.values()).containsExactly(2.0, 0.0);
      assertThat(soft.objective()).isEqualTo(10.25);
      assertThat(run.problem().labels()).containsExactly("vans", "post", "load_short");
      assertThat(run.problem().objective(new double[] {2, 0, 1.5})).isEqualTo(10.25);
      run.change(Change.builder().rowLower("load", 3e10).build());
      assertThat(run.awaitRest().values()).containsExactly(1e10, 0.0);
    }
  }

  @Test
  void indicatorRowsAndSemicontinuousVariablesStayAndOrderedSetsAreRefused()
      throws InterruptedException {
    ProblemBuilder model = Problem.builder(ProblemKind.MODEL);
    int open = model.variable("open");
    int lot = model.variable("lot", Domain.semicontinuous(2.5, 8));
    model
        .linear(open, -1)
        .linear(lot, 1)
        .indicator(open, Row.atLeast("needs", Polynomial.sum(lot), 1));
    var solver = new Solver(Options.defaults().withPes(1));
    try (StandingRun run = solver.stand(model.build(), answers::add)) {
      assertThat(run.awaitRest().values()).containsExactly(0.0, 0.0);
      run.change(Change.builder().set("open", -3).build());
      assertThat(run.awaitRest().values()).containsExactly(1.0, 2.5);
      assertThatThrownBy(() -> run.change(Change.builder().rowLower("needs", 2).build()))
          .hasMessageContaining("'needs' has the form of an indicator row");
      assertThatThrownBy(() -> run.change(Change.builder().removeTerm("needs", "open").build()))
          .hasMessageContaining("'needs' has the form of an indicator row");
    }
    Problem withSet = model.sos(new OrderedSet("either", 1, List.of(open, lot))).build();
    assertThatThrownBy(() -> solver.stand(withSet, answers::add)).hasMessageContaining("'either'");
  }

  @Test
  void largeCoefficientWidensNoRow() {
    try (StandingRun run = stand(ProblemKind.MODEL, Options.defaults())) {
      run.change(
          Change.builder()
              .bounds("pallets", 10, 10)
              .row("link", -INFINITY, 0, Entry.of("pallets", 0.5), Entry.of("hire", -1e7))
              .fix("hire", 0)
              .build());
      assertThat(last().violations()).containsExactly(new Violation("link", 5));
    }
  }

  @Test
  void softClausesOfTheFirstProblemKeepTheirOtherLiterals() throws InterruptedException {
    ProblemBuilder sat = Problem.builder(ProblemKind.SAT);
    int x = sat.variable("x");
    int y = sat.variable("y");
    int z = sat.variable("z");
    sat.softClause(5, x, y)
        .softClause(1, Polynomial.not(y))
        .softClause(7, Polynomial.not(x), Polynomial.not(z))
        .softClause(2, z);
    try (StandingRun run = new Solver(Options.defaults()).stand(sat.build(), answers::add)) {
      run.change(Change.builder().remove("x").build());
      Result left = run.awaitRest();
      assertThat(left.assignment()).isEqualTo("10");
      assertThat(left.objective()).isEqualTo(3);
    }
  }

  @Test
  void revisionsGetAProofAndABoundThatLeavesOutTheCostOfMoves() throws InterruptedException {
    try (StandingRun run = stand(ProblemKind.MODEL, Options.defaults())) {
      run.change(Change.builder().set("x", 3).set("y", 4).hardClause("one", "x", "y").build());
      assertThat(run.awaitRest())
          .extracting(Result::status, Result::bound)
          .containsExactly(Status.OPTIMAL, 3.0);
      run.change(Change.builder().set("y", 2).moveCost(10).build());
      run.awaitRest();
      assertThat(last())
          .extracting(Revision::status, Revision::objective, Revision::bound)
          .containsExactly(Status.FEASIBLE, 3.0, 2.0);
      assertThat(last().gap()).isCloseTo(1 / 3.0, within(1e-12));
      run.change(Change.builder().fix("x", 0).fix("y", 0).build());
      Result proven = run.awaitRest();
      assertThat(proven.status()).isEqualTo(Status.INFEASIBLE);
      assertThat(proven.conflict()).containsExactlyInAnyOrder("one", "x", "y");
    }
  }

  @Test
  void problemThatThePesCannotSearchSaysSo() throws InterruptedException {
    try (StandingRun run = stand(ProblemKind.QUBO, Options.defaults().withMoveCost(1e100))) {
      run.change(Change.builder().set("a", 1e100).build());
      run.change(Change.builder().set("b", 1).build());
      assertThat(run.awaitRest().warnings())
          .singleElement()
          .asString()
          .contains("could not search");
    }
  }

  /** With quadratic costs, each of these changes takes minutes. */
  @Test
  void longClauseHubAndManyPinnedColoursAreAnswered() {
    String[] many = IntStream.range(0, 45_000).mapToObj(v -> "v" + v).toArray(String[]::new);
    Options brief = Options.defaults().withSweeps(1).withExact(false);
    try (StandingRun run = stand(ProblemKind.SAT, brief)) {
      run.change(Change.builder().softClause("long", 5, many).build());
      assertThat(last().objective()).isZero();
    }
    try (StandingRun run = stand(ProblemKind.COLOURING, brief)) {
      ChangeBuilder star = Change.builder();
      ChangeBuilder pins = Change.builder();
      for (int v = 0; v < many.length; v++) {
        star.set("hub", many[v], 1);
        pins.fix(many[v], v + 1);
      }
      run.change(star.build());
      run.change(pins.build());
      assertThat(last())
          .extracting(Revision::feasible, Revision::objective)
          .containsExactly(true, many.length + 1.0);
    }
  }

  /** With quadratic costs, each of these changes takes minutes too. */
  @Test
  void aLongRowOfDecimalsAndManyEditsOfAHubsTermsAreAnswered() {
    ChangeBuilder decimals = Change.builder().row("few", -INFINITY, 0.3);
    var hub = new ArrayList<Entry>();
    for (int v = 0; v < 40_000; v++) {
      decimals.set("y" + v, -1).setTerm("few", "y" + v, 0.1);
      hub.add(new Entry("hub", "y" + v, 1.0, null, null, null, "few"));
    }
    try (StandingRun run =
        stand(ProblemKind.MODEL, Options.defaults().withSweeps(1).withExact(false))) {
      run.change(decimals.build());
      run.change(
          new Change(
              "", List.of(), List.of(), hub, List.of(), List.of(), List.of(), Map.of(), null));

      assertThat(last())
          .extracting(Revision::feasible, Revision::objective)
          .containsExactly(true, -3.0);
    }
  }

  /** A region that has gone stale ends at once, before the clock lets the next one be cut. */
  @Test
  @Timeout(120)
  void aRunComesToRestAfterEachBurstOfChanges() throws InterruptedException {
    ProblemBuilder sat = Problem.builder(ProblemKind.SAT);
    IntStream.range(0, 20_000)
        .forEach(i -> sat.softClause(1, sat.variable("v" + i), sat.variable("v" + (i + 1))));
    var solver =
        new Solver(Options.defaults().withPes(1).withSeed(1).withTimeLimit(Duration.ofMillis(200)));
    try (StandingRun run = solver.stand(sat.build(), answers::add)) {
      for (int burst = 2; burst < 14; burst++) {
        for (int j = 0; j < burst; j++) {
          run.change(Change.builder().softClause("c" + j, burst, "v" + j, "v" + (j + 5)).build());
          Thread.sleep(10);
        }

        assertThat(run.awaitRest().objective()).isZero();
      }
    }
  }

  @Test
  void theWorstOfManyBrokenRowsAreListedAsTheyChange() {
    ChangeBuilder rows = Change.builder().set("x", 0).fix("x", 0);
    IntStream.rangeClosed(1, 300).forEach(r -> rows.row("r" + r, r, INFINITY, Entry.of("x", 1)));
    try (StandingRun run = stand(ProblemKind.MODEL, Options.defaults().withExact(false))) {
      run.change(rows.build());
      run.change(
          Change.builder().rowLower("r1", 299.5).removeRow("r300").rowLower("r299", 0).build());

      assertThat(last().violations())
          .hasSize(100)
          .startsWith(new Violation("r1", 299.5), new Violation("r298", 298))
          .endsWith(new Violation("r200", 200));
    }
  }

  @Test
  void aFloodOfRejectedChangesDoesNotMakeARetryCountTwice() {
    var history = new History(Problem.builder(ProblemKind.QUBO).build(), Options.defaults(), 1);
    Change once = Change.builder().changeId("once").add("a", 1).build();
    history.apply(once, Long.MAX_VALUE);

    IntStream.rangeClosed(0, Change.REMEMBERED_IDS)
        .forEach(i -> history.rememberRejected(ByteBuffer.allocate(4).putInt(i).array()));

    assertThat(history.apply(once, Long.MAX_VALUE)).isFalse();
  }

  @Test
  void aRepairInAnInfeasibleAnswerShedsTheMovesThatItDoesNotNeed() {
    ProblemBuilder model = Problem.builder(ProblemKind.MODEL);
    List<String> labels = List.of("a0", "a1", "b1", "b2", "z");
    labels.forEach(model::variable);
    model
        .row(Row.equalTo("a", Polynomial.sum(0, 1), 1))
        .row(Row.equalTo("b", Polynomial.sum(2, 3), 1))
        .row(Row.atMost("cpu0", Polynomial.sum(0), 0))
        .row(Row.atMost("cpu1", Polynomial.sum(1, 2), 2))
        .row(Row.atMost("never", Polynomial.sum(4), -1));
    StandingProblem problem = new History(model.build(), Options.defaults(), 1).problem();
    var published = Map.of("a0", 1.0, "a1", 0.0, "b1", 1.0, "b2", 0.0, "z", 0.0);
    var answer = new StandingAnswer(problem, new Table(problem, published, Map.of()));
    var moves = new Moves(answer, 1);
    moves.take(labels, State.of(new int[] {0, 1, 0, 1, 0}));
    moves.settle();
    assertThat(labels.stream().map(label -> answer.values[problem.find(label)]))
        .containsExactly(0.0, 1.0, 1.0, 0.0, 0.0);
  }
}
