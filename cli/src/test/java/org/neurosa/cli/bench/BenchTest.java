package org.neurosa.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.neurosa.cli.report.Fixtures.PENTAGON;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.cli.Outcome;
import org.neurosa.cli.report.Fixtures;

class BenchTest {
  private static final Problem EDGE = Problem.builder(ProblemKind.MAXCUT).term("a", "b", 1).build();

  @TempDir Path folder;
  @TempDir Path output;

  private Outcome bench(String table, String... flags) throws IOException {
    Files.writeString(folder.resolve("best-known.csv"), table);
    Files.writeString(folder.resolve("five.txt"), PENTAGON);
    var words = new ArrayList<Object>(List.of("bench", folder, "-o", output, "--stop-at-target"));
    words.addAll(List.of(flags));
    return Outcome.neurosa(words);
  }

  private List<Map<String, String>> runs() throws IOException {
    return Fixtures.rows(output.resolve("runs.csv"));
  }

  @Test
  void eachInstanceIsSolvedInItsOwnSenseAndARecordIsKept() throws IOException {
    // x1 − 3·x2 + 2·x1·x2 runs from −3 to 1.
    String qubo = "2 3\n1 1 1\n2 2 -3\n1 2 1\n";
    Files.writeString(folder.resolve("low.sparse"), qubo);
    Files.writeString(folder.resolve("high.sparse"), qubo);
    String table = "Instance;Best known;Sense\r\nfive;3,5;\r\nlow;-3;min\r\nhigh.sparse;1;max\r\n";
    Outcome run = bench(table, "--seeds=1").succeeded();
    assertThat(runs())
        .extracting(r -> r.get("instance"), r -> r.get("objective"), r -> r.get("gap"))
        .containsExactly(
            tuple("five", "4", "0.5"), tuple("low", "-3", "0"), tuple("high.sparse", "1", "0"));
    assertThat(run.out()).contains("3 of 3 instances, in 3 of 3 runs");
    assertThat(output.resolve("bench.html")).content().contains("high.sparse");
    Path record = output.resolve("five.txt_4.json");
    assertThat(Outcome.neurosa("verify", folder.resolve("five.txt"), record).status()).isZero();
  }

  @Test
  void infeasibleRunsAreCountedApartAndTheTableGivesKindAndGroups() throws IOException {
    Files.writeString(folder.resolve("never.opb"), "min: +1 x1;\n+1 x1 +1 x2 >= 3;\n");
    Files.copy(Files.writeString(folder.resolve("two.txt"), PENTAGON), folder.resolve("odd.txt"));
    String table =
        "instance,best_known,problem,groups\nnever,9,,\ntwo,5,kcut,2\nodd,3,colouring,\n";
    String peer = "--peer=grep -q kcut {json} && echo objective=3";
    Outcome run = bench(table, "--seeds=1", "--time-limit=100ms", "--peer-processes=1", peer);
    assertThat(Fixtures.rows(output.resolve("instances.csv")))
        .extracting(
            r -> r.get("feasible"),
            r -> r.get("hits"),
            r -> r.get("mean_gap_percent"),
            r -> r.get("peer_mean_gap_percent"))
        .containsExactly(
            tuple("0", "0", "", ""), tuple("1", "0", "-20", "-40"), tuple("1", "1", "0", ""));
    assertThat(Fixtures.rows(output.resolve("instances.csv")))
        .extracting(r -> r.get("primal_gap_percent"), r -> r.get("peer_primal_gap_percent"))
        .containsExactly(tuple("100", "100"), tuple("20", "40"), tuple("0", "100"));
    assertThat(run.succeeded().out())
        .contains("Infeasible: 1 of the runs", "Ahead of the peer on 2");
  }

  @Test
  void thePeerRunsOnceACoreAndNoFileNameBecomesACommand() throws IOException {
    String name = "a b'; echo cut=99 $(echo cut=98)";
    Files.writeString(folder.resolve(name), PENTAGON);
    String peer = "test -f {} && test -f '{}' && echo cut={seed} updates_per_ns={seconds}";
    Outcome run =
        bench(
            "instance,best_known\nfive,4\n" + name + ",4\n",
            "--only=a*",
            "--seeds=2",
            "--pes=2",
            "--time-limit=500ms",
            "--peer=" + peer);
    assertThat(runs())
        .extracting(r -> r.get("peer_gap"), r -> r.get("peer_updates_per_second"))
        .containsExactly(tuple("-2", "1000000000"), tuple("0", "1000000000"));
    assertThat(run.out()).contains("The peer: 1 of 1 instances, in 1 of 2 runs");
  }

  @Test
  void aPeerThatOverrunsIsKilledWithItsChildren() throws Exception {
    var warnings = new ArrayList<String>();
    var peer = new Peer("sleep 600 & echo $!; wait", Duration.ofMillis(1), 1, warnings::add);
    var instance = new Instance("five", folder, 4, null, null, null);
    long child = (long) peer.run(instance, EDGE, 1, () -> false).objective();
    assertThat(warnings).singleElement().asString().contains("overran");
    assertThat(child).isPositive();
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    // An orphan that nobody has reaped yet has no command.
    while (ProcessHandle.of(child).flatMap(process -> process.info().command()).isPresent()) {
      assertThat(System.nanoTime()).isLessThan(end);
      Thread.sleep(10);
    }
  }

  @Test
  void aFailedPeerLeavesNoValue() {
    var warnings = new ArrayList<String>();
    var peer = new Peer("echo 7; echo broken >&2; exit 3", Duration.ofMinutes(1), 1, warnings::add);
    assertThat(
            peer.run(new Instance("five", folder, 4, null, null, null), EDGE, 1, () -> false)
                .objective())
        .isNaN();
    assertThat(warnings).containsExactly("the peer failed on five with status 3. broken");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cut=5 cut=7 time=0.3|7",
        "{\"objective\": -1.5e2, \"seed\": 4}|-150",
        "G22 reached 13359 updates_per_ns=0.06|13359",
        "nothing for G22|NaN"
      })
  void thePeersObjectiveIsTheLastNamedOneOrElseTheLastNumber(String text, Double objective) {
    assertThat(Double.valueOf(Peer.objective(text))).isEqualTo(objective);
  }

  @Test
  void timeToSolutionCountsTheRunsThatMissed() {
    Result result = new Solver(Options.defaults().withSweeps(1)).solve(EDGE);
    var instance = new Instance("edge", folder, result.objective(), null, null, null);
    var hit =
        List.of(new Trial.Gain(1, result.objective() - 1), new Trial.Gain(2, result.objective()));
    var score =
        new Score(
            instance,
            List.of(
                new Trial(instance, result, hit, 10, Peer.Answer.NONE),
                new Trial(instance, result, hit.subList(0, 1), 10, Peer.Answer.NONE)));
    assertThat(score.timeToSolution()).isCloseTo(Math.log(100) * (2 + 10), within(1e-9));
  }

  @Test
  void aTableOfParametersMatchesTheFilesThatExist() throws IOException {
    Files.writeString(
        folder.resolve("targets.csv"), "nodes,density,best_known\n5,0.5,2\n15,0.5,9\n");
    Files.writeString(folder.resolve("mis_15_0.5.dimacs"), "");
    assertThat(new Catalog(folder).listed(List.of()))
        .extracting(Instance::name, Instance::bestKnown)
        .containsExactly(tuple("mis_15_0.5.dimacs", 9.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "instance,value/five,4|--seeds=1|best-known.csv:1: no column is called best_known",
        "instance,best_known/five,four|--seeds=1|best-known.csv:2: 'four'",
        "instance,best_known/five,4/five,4|--seeds=1|best-known.csv:3: every row",
        "instance,best_known,sense/five,4,up|--seeds=1|must be min or max",
        "instance,best_known,sense/five,4,min|--problem=maxcut|reads as a maxcut to maximise",
        "instance,best_known/six,4|--seeds=1|lists 'six'",
        "instance,best_known/five,4|--only=six|--only names 'six'",
        "instance,best_known/five,4|--seeds=0|at least 1",
        "instance,best_known/five,4|--time-limit=none|needs a --time-limit"
      })
  void badInputIsRefusedBeforeAnyRun(String table, String flag, String cause) throws IOException {
    bench(table.replace('/', '\n'), flag).failed(2, cause);
    assertThat(output).isEmptyDirectory();
  }
}
