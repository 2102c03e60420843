package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Problems.gzip;
import static org.neurosa.formats.Problems.options;
import static org.neurosa.formats.Problems.read;
import static org.neurosa.formats.Problems.refusal;
import static org.neurosa.formats.Problems.spell;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.InvalidInputException;

/** The files come from NumPy and dimod, by the script that lies beside them. */
class BinaryFilesTest {
  private static final Path FILES = Problems.ROOT.resolve("formats/src/test/resources/binary");

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "float64.npy ¦ qubo ¦ 1=-3 2=-2 3=5 1~2=2 1~3 2~3=4",
        "float32-big-endian.npy ¦ qubo ¦ 1=-3 2=-2 3=5 1~2=2 1~3 2~3=4",
        "int16-by-columns.npy ¦ qubo format=npy ¦ 1=-3 2=-2 3=5 1~2=2 1~3 2~3=4",
        "bool.npy ¦ qubo ¦ 1=1 2=1 3=1 1~2 1~3 2~3",
        "uint8.npy ¦ ¦ 1 2 1~2=200",
        "version-1.bqm ¦ ¦ é=1.5 7 [\"x\",1]=-2 é~7=3 7~[\"x\",1]=-0.25 offset=4",
        "version-2.bqm ¦ ising ¦ é=1.5 7 [\"x\",1]=-2 é~7=3 7~[\"x\",1]=-0.25 offset=4",
        "float32.bqm ¦ qubo ¦ 0=1 1=-2 0~1=0.5"
      })
  void fileReadsAsWrittenAndTheSameInARequest(String file, String options, String problem) {
    String sent = ProblemText.decode(file, gzip(ProblemText.load(FILES.resolve(file))));

    assertThat(spell(read(FILES.resolve(file), options).problem())).isEqualTo(problem);
    assertThat(spell(read(sent, options).problem())).isEqualTo(problem);
  }

  @ParameterizedTest
  @CsvSource({
    "list.npy, numpy.savetxt",
    "complex.npy, astype(float)",
    "archive.npz, numpy.save",
    "constrained.cqm, sample_cqm"
  })
  void otherBinaryFileIsNamedWithAWayToConvertIt(String file, String advice) {
    assertThat(refusal(() -> read(FILES.resolve(file), ""))).startsWith(file).contains(advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"float64.npy", "version-1.bqm", "version-2.bqm"})
  void damagedFileIsReadOrRefusedAndOneCutShortIsRefused(String file) {
    byte[] whole = ProblemText.load(FILES.resolve(file));
    var random = new Random(1);
    for (int length = 8; length < whole.length; length++) {
      byte[] start = Arrays.copyOf(whole, length);
      assertThat(refusal(() -> ProblemText.decode("f", start))).contains("cut short");

      byte[] damaged = whole.clone();
      damaged[length] = (byte) random.nextInt();
      try {
        ProblemReader.read("f", damaged, options(file.endsWith("npy") ? "qubo" : ""));
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).startsWith("f:");
      }
    }
  }
}
