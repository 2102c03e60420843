package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.neurosa.formats.Problems.read;
import static org.neurosa.formats.Problems.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.Violation;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.spelling.Names;

/** The formats that hold constraints, and the kinds of problem whose variables have values. */
class ModelFilesTest {
  private static final Path DATA = Problems.ROOT.resolve("../shared/data");

  @ParameterizedTest
  @CsvFileSource(resources = "/models.txt", delimiter = '¦', quoteCharacter = '¤')
  void fileIsReadAsItsModelOrRefusedByNameAndLine(
      String lines, String options, String format, String meaning) {
    for (String lineBreak : List.of("\n", "\r\n")) {
      String text = lines.replace("¶", lineBreak);
      if (meaning.startsWith("!")) {
        String[] lineAndCause = meaning.substring(1).split(" ", 2);
        assertThat(refusal(() -> read(text, options)))
            .startsWith("f:" + lineAndCause[0] + ": ")
            .contains(lineAndCause[1]);
        continue;
      }
      Reading reading = read(text, options);
      assertThat(reading.format()).isEqualTo(format);
      assertThat(Problems.spellModel(reading.problem())).isEqualTo(meaning);
      assertThat(reading.problem().warnings()).isEmpty();
      assertThat(Problems.spellModel(read(ProblemText.of(reading.problem()), "").problem()))
          .isEqualTo(meaning);
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/models.txt", delimiter = '¦', quoteCharacter = '¤')
  void damagedModelIsReadOrRefusedWithItsLine(String lines, String options, String format) {
    var random = new Random(lines.hashCode());
    for (int round = 0; round < MutationTest.ROUNDS / 3; round++) {
      byte[] content = MutationTest.mutate(lines.replace('¶', '\n'), random);
      ReadOptions how = Problems.options(round % 2 == 0 ? options : "format=" + format);
      MutationTest.isRefused(
          content, () -> ProblemReader.read("f", content, how, MutationTest.BUDGET));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+9007199254740993 x1 +2 x2 = 9007199254740995;",
        "min\nst\n9007199254740993 x1 + 2 x2 = 9007199254740995\nbin\nx1 x2\nend",
        "ROWS\n E r\nCOLUMNS\n x1 r 9007199254740993\n x2 r 2\nRHS\n r 9007199254740995\nBOUNDS\n BV x1\n BV x2\nENDATA"
      })
  void wholeNumbersPastADoublesDigitsStayExact(String text) {
    Problem problem = read(text, "").problem();
    assertThat(problem.violations(new double[] {1, 1})).isEmpty();
    assertThat(problem.violations(new double[] {1, 0})).map(Violation::amount).containsExactly(2.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ROWS/ N a/ N b/COLUMNS/ x b 1/BOUNDS/ BV x/ENDATA | | 'b' on line 3",
        "ROWS/ L r/COLUMNS/ x r 1/RHS/ A r 1/ B r 2/BOUNDS/ BV x/ENDATA | | only the first set of RHS",
        "ROWS/ G r/COLUMNS/ x r 1/RHS/ r -5/BOUNDS/ UI x -1/ENDATA | | negative upper bound",
        "*   Obj. scale : -1/min: -2 x1; | | the scale '-1'",
        "p cnf 2 1/1 2 | | closing 0",
        "2 8/0 1/1 0/0 4/4 0 | qap | after the size",
        "p edge 2 1/e 1 2 7 | colouring | ignores edge weights",
        "p edge 2 1/n 1 5/e 1 2 | kcut groups=2 | ignores the file's vertex weights",
        "p edge 2 2/e 1 1/e 1 2 | coloring | ignores loops"
      })
  void whatIsDroppedGivesAWarning(String text, String options, String warning) {
    assertThat(read(Problems.lines(text), options).problem().warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "min\nx\nbounds\nx <= -2\ngen\nx\nend",
        "min\nx\nbounds\n0.2 <= x <= 0.8\ngen\nx\nend",
        "min\nx\nbounds\nx >= 2\nbin\nx\nend",
        "ROWS\n N o\nCOLUMNS\n x o 1\nBOUNDS\n LI x 5\n UI x 3\nENDATA",
        "{\"neurosa\": 1, \"labels\": [\"x\"], \"domains\": [{\"lower\": 5, \"upper\": 3}]}"
      })
  void boundsThatCrossMakeTheModelInfeasible(String text) {
    var solver = new Solver(Options.defaults().withPes(1).withSweeps(20));
    Result result = solver.solve(read(text, "").problem());
    assertThat(result.violations()).map(Violation::constraint).containsExactly("bounds of x");
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("leave it no value"));
  }

  @Test
  void modelPastTheBudgetIsRefusedWhereItCrossesIt() {
    byte[] text = ("min\nst\n" + "x + y >= 1\n".repeat(100_000) + "bin\nx y\nend").getBytes(UTF_8);
    assertThat(
            refusal(
                () -> ProblemReader.read("f", text, ReadOptions.DEFAULTS, new Budget(10, 6000))))
        .matches("f:2\\d{3}: .*limit of 6,000.*");
  }

  @ParameterizedTest
  @CsvSource({
    "hall-bookings.gml, mis",
    "hall-bookings.gml, clique",
    "exams.csv, maxcut",
    "exams.csv, colouring",
    "exams.csv, kcut groups=3",
    "projects.csv, qubo max",
    "antiferromagnet.coo,",
    "wards.dat,",
    "features.wcnf,",
    "portfolio.lp,"
  })
  void problemOfAnyKindComesBackFromItsTextAndGivesTheSameRun(String file, String options) {
    Problem problem = read(Problems.ROOT.resolve("examples").resolve(file), options).problem();
    Problem again = read(ProblemText.of(problem), "").problem();
    var solver = new Solver(Options.defaults().withSeed(1).withPes(1).withSweeps(20));
    assertThat(solver.solve(again))
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes(".*Millis")
        .isEqualTo(solver.solve(problem));
  }

  /** The sizes are those that each collection publishes, or that the file's own comments state. */
  @ParameterizedTest
  @CsvSource({
    "miplib/p0033.mps, mps, 33, 16", "miplib/air03.mps.gz, mps, 10757, 124",
        "miplib/markshare1.mps, mps, 62, 6",
    "miplib/gt2.mps, mps, 188, 29", "model-files/QPLIB_3750.lp, lp, 210, 70",
        "model-files/stein27_inf.lp, lp, 27, 119",
    "model-files/QPLIB_sample.qplib, qplib, 10, 1", "opb/QPLIB_6647.opb, opb, 627, 33",
        "covering/scp41.lp, lp, 1000, 200",
    "sat/uf250-01.cnf, cnf, 250, 0", "qap/lipa90b.dat, qaplib, 90, 0"
  })
  void publishedFileHasItsPublishedSize(String file, String format, int variables, int rows) {
    assumeTrue(Files.isDirectory(DATA), "the benchmark collection is not at " + DATA);
    Reading reading = read(DATA.resolve(file), "");
    assertThat(reading.format()).isEqualTo(format);
    assertThat(reading.problem().variables()).isEqualTo(variables);
    assertThat(reading.problem().rows()).hasSize(rows);
  }

  @ParameterizedTest
  @CsvSource({
    "model-files, model",
    "miplib, model",
    "mip, model",
    "opb, model",
    "knapsack, model",
    "assignment, model",
    "covering, model",
    "sat, sat",
    "qap, qap"
  })
  void everyPublishedFileHasItsKindAndSense(String folder, String kind) throws IOException {
    assumeTrue(Files.isDirectory(DATA), "the benchmark collection is not at " + DATA);
    List<String> table = Files.readAllLines(DATA.resolve(folder).resolve("best-known.csv"));
    for (String row : table.subList(1, table.size())) {
      String[] cells = row.split(",", -1);
      Path file = DATA.resolve(folder).resolve(cells[0]);
      Problem problem = read(file, "").problem();
      assertThat(problem.kind() + " " + Names.of(problem.sense()))
          .as(cells[0])
          .isEqualTo(kind + " " + cells[1]);
      assertThat(problem.warnings())
          .as(cells[0])
          .allMatch(warning -> warning.contains("has the type N"));
    }
  }

  @Test
  void publishedAssignmentHasItsPublishedCost() {
    assumeTrue(Files.isDirectory(DATA), "the benchmark collection is not at " + DATA);
    double[] optimum = {12, 7, 9, 3, 4, 8, 11, 1, 5, 6, 10, 2};
    assertThat(read(DATA.resolve("qap/nug12.dat"), "").problem().objective(optimum)).isEqualTo(578);
  }
}
