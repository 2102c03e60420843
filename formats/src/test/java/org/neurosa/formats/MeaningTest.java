package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Problems.lines;
import static org.neurosa.formats.Problems.read;
import static org.neurosa.formats.Problems.refusal;
import static org.neurosa.formats.Problems.spell;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.neurosa.Problem;
import org.neurosa.engine.spelling.Names;

/** Small files, what they mean, and why some are refused. The cases are in three tables. */
class MeaningTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/readings.txt", delimiter = '¦', quoteCharacter = '¤')
  void contentDecidesFormatAndMeaning(String text, String options, String format, String problem) {
    Reading reading = read(lines(text), options);

    assertThat(reading.format() + ": " + spell(reading.problem()))
        .isEqualTo(format + ": " + problem);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/refusals.txt", delimiter = '¦', quoteCharacter = '¤')
  void refusalNamesLineAndCause(String text, String options, int line, String cause) {
    assertThat(refusal(() -> read(lines(text), options)))
        .startsWith("f:" + line + ": ")
        .contains(cause);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/warnings.txt", delimiter = '¦', quoteCharacter = '¤')
  void droppedOrDoubtfulDataGivesAWarningAndNothingElseDoes(
      String text, String options, String warning) {
    List<String> warnings = read(lines(text), options).problem().warnings();

    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains(warning);
    }
  }

  @Test
  void graphMlAttributeDoesNotOverwriteOneThatDiffersInCase() {
    String text =
        """
        <graphml><key id="a" attr.name="weight"/><key id="b" attr.name="Weight"/><graph>
          <node id="x"/><node id="y"/>
          <edge source="x" target="y"><data key="a">3</data><data key="b">9</data></edge>
        </graph></graphml>
        """;

    assertThat(spell(read(text, "").problem())).isEqualTo("x y x~y=3");
    assertThat(spell(read(text, "weight=Weight").problem())).isEqualTo("x y x~y=9");
  }

  @Test
  void summaryIsOneSafeLineThatNamesTheOptionForEachDefault() {
    String summary =
        read("from,to,\"k\u001b[31m\nm\"\na,b,2\nb,a,2\n", "")
            .summary((option, value) -> "--" + Names.of(option));

    assertThat(summary)
        .startsWith("read f as csv (--format): maxcut by default (--problem), 2 vertices, 1 edge;")
        .contains("--weight-column", "counts once")
        .doesNotContainPattern("\\p{Cntrl}");
    assertThat(read("1 1\n1 1 2\n", "qubo").summary()).contains("minimised (maximize)");
  }

  @Test
  void onlyVariablesThatAHeaderNumbersFromOneGoWithoutLabels() {
    assertThat(read("2 1\n1 2 1\n", "").problem().labels()).isEmpty();
    assertThat(read("2 1\n0 1 1\n", "base=0").problem().labels()).containsExactly("0", "1");
    assertThat(read("1 2\n2 3\n3 4\n", "").problem().labels()).containsExactly("1", "2", "3", "4");
  }

  @Test
  void graphMlTakesWeightsAndDefaultsFromItsKeys() {
    String text =
        """

        <?xml version="1.0" encoding="ISO-8859-1"?>
        <!DOCTYPE graphml SYSTEM "graphml.dtd">
        <graphml>
          <key id="d0" for="edge" attr.name="Weight"><default>2.5</default></key>
          <key id="d1" for="node" attr.name="weight"/>
          <key id="d2" for="edge" attr.name="km"><default>7</default></key>
          <graph>
            <node id="é"><data key="d1">3</data></node>
            <node id="R&amp;D"><data key="look"><shape>4</shape></data></node>
            <edge source="é" target="R&amp;D"/>
            <edge source="c" target="é"><data key="d0"> -1 </data></edge>
            <node id="c"/>
          </graph>
        </graphml>
        """;

    assertThat(spell(read(text, "").problem())).isEqualTo("é R&D c é~R&D=2.5 é~c=-1");
    assertThat(spell(read(text, "weight=km").problem())).isEqualTo("é R&D c é~R&D=7 é~c=7");
    assertThat(spell(read(text, "mis").problem())).isEqualTo("é=3 R&D c é~R&D é~c");
  }

  @Test
  void dimodLabelsOfAnyTypeStayDistinct() {
    String text =
        """
        {"variable_type": "SPIN", "variable_labels": [1, "1", [0, "a"]], "linear_biases": [1, 2, 3],
         "quadratic_biases": [], "quadratic_head": [], "quadratic_tail": []}
        """;
    Problem problem = read(text, "").problem();

    assertThat(problem.labels()).containsExactly("1", "\"1\"", "[0,\"a\"]");
  }

  @Test
  void unknownFormatIsAnsweredWithTheKnownOnes() {
    assertThat(refusal(() -> read("1 0", "format=gms"))).contains("'gms'", "gset", "graphml");
  }
}
