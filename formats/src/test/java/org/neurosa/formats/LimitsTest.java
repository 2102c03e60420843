package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Problems.gzip;
import static org.neurosa.formats.Problems.read;
import static org.neurosa.formats.Problems.refusal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Problem;
import org.neurosa.engine.reading.ReadOptions;

class LimitsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void budgetRefusesTheFirstVariableOrTermTooMany(Writers writer) {
    Problem problem = writer.draw(new Random(3));
    byte[] content = writer.write(problem).getBytes(UTF_8);
    ReadOptions options = Problems.options(writer.options);
    int n = problem.variables();
    int terms = problem.terms();

    assertThat(
            ProblemReader.read("f", content, options, new Budget(n, n + terms)).problem().terms())
        .isEqualTo(terms);
    assertThat(refusal(() -> ProblemReader.read("f", content, options, new Budget(n - 1, 999))))
        .contains("variables are past", "limit of " + (n - 1));
    assertThat(refusal(() -> ProblemReader.read("f", content, options, new Budget(n, terms - 1))))
        .contains("terms are past", "limit of " + (terms - 1));
  }

  @Test
  void headerPastTheHeapIsRefusedBeforeItsEntries() {
    assertThat(refusal(() -> read("9 199000000\n1 2 1\n", ""))).startsWith("f:1:").contains("-Xmx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3 1\n1 2 ", "from,to\na,"})
  void endlessLineIsRefused(String start) {
    assertThat(refusal(() -> read(start + "1".repeat(33 << 20), "")))
        .startsWith("f:2: the line is past the limit of 32 MB");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to\na,@",
        "graph [\nnode [ id 1 label \"@\" ] ]",
        "*Vertices 1\n1 @\n*Edges"
      })
  void endlessLabelIsRefusedAndNotEchoed(String text) {
    assertThat(refusal(() -> read(text.replace("@", "x".repeat(10_001)), "")))
        .contains("f:2:", "limit of 10000 characters")
        .hasSizeLessThan(200);
  }

  @Test
  void deepNestingIsRefusedInEveryNestedFormat() {
    for (String text :
        new String[] {
          "{\"info\": " + "[".repeat(100_000),
          "graph [ " + "a [ ".repeat(100_000),
          "<graphml>" + "<graph>".repeat(100_000)
        }) {
      assertThat(refusal(() -> read(text, ""))).contains("f:1:", "limit of 100 levels");
    }
  }

  @Test
  void graphMlNeverOpensAnotherFile() throws IOException {
    Path other = Files.writeString(folder.resolve("other.dtd"), "<!ENTITY x 'from-other-file'>");
    String graph =
        "<graphml><graph><node id='a'><data key='weight'>&x;</data></node></graph></graphml>";
    String entity = "<!DOCTYPE g [<!ENTITY x SYSTEM '" + other.toUri() + "'>]>";
    String external = "<!DOCTYPE graphml SYSTEM '" + other.toUri() + "'>";

    assertThat(refusal(() -> read(entity + graph, ""))).contains("Remove the DOCTYPE");
    assertThat(refusal(() -> read(external + graph, ""))).doesNotContain("from-other-file");
  }

  @Test
  void gzipThatUnpacksPastTheLimitIsRefused() {
    byte[] member = gzip(new byte[16 << 20]);
    var bomb = new ByteArrayOutputStream();
    for (int i = 0; i < 200; i++) {
      bomb.writeBytes(member);
    }

    assertThat(refusal(() -> ProblemText.decode("f", bomb.toByteArray())))
        .contains("the unpacked size", "limit");
  }

  @Test
  void damagedGzipArchivesAndBinaryFilesAreCalledSo() {
    byte[] packed = gzip("3 1\n1 2 1\n".getBytes(UTF_8));
    byte[] noise = new byte[4096];
    new Random(1).nextBytes(noise);

    assertThat(refusal(() -> ProblemText.decode("f", Arrays.copyOf(packed, packed.length - 5))))
        .contains("cut short");
    assertThat(refusal(() -> ProblemText.decode("f", new byte[] {'P', 'K', 3, 4}))).contains("CSV");
    assertThat(refusal(() -> ProblemText.decode("f", noise))).contains("binary");
    assertThat(refusal(() -> read("version https://git-lfs.github.com/spec/v1\nsize 9\n", "")))
        .contains("git lfs pull");
  }

  @Test
  void loadingNamesWhatIsWrongWithAPath() throws IOException {
    Path huge = folder.resolve("huge");
    try (var sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(2_000_000_001L);
    }

    assertThat(refusal(() -> ProblemText.load(huge))).contains("limit of 2,000,000,000 bytes");
    assertThat(refusal(() -> ProblemText.load(folder))).contains("is a directory");
    assertThat(refusal(() -> ProblemText.load(folder.resolve("gone")))).contains("gone: no such");
  }

  @Test
  void streamOfUnknownLengthIsLoadedWhole() {
    byte[] content = new byte[300_001];
    new Random(1).nextBytes(content);

    assertThat(ProblemText.load("-", new ByteArrayInputStream(content))).isEqualTo(content);
  }
}
