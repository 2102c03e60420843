package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.InvalidInputException;
import org.neurosa.ProblemKind;
import org.neurosa.engine.reading.ReadOptions;

/** Damaged files give a problem or a clear error, and never another exception. */
class MutationTest {
  static final int ROUNDS = Integer.getInteger("mutations", 300);
  static final Budget BUDGET = new Budget(10_000, 100_000);
  private static final String[] INSERTS =
      ("\n|\r| |\t|,|;|\"|'|#|%|[|]|{|}|<|>|&|:|/|\\|-|.|e|c|0|1|7|NaN|null|1e400|-1|2147483648|"
              + "99999999999999999999|\0|\u001b|\u00ff|\u00c2\u00a0|\u00e2|<!DOCTYPE a [|&#0;")
          .split("\\|", -1);

  @ParameterizedTest
  @EnumSource
  void damagedProblemIsReadOrRefusedWithItsLine(Writers writer) {
    var random = new Random(writer.ordinal());
    List<String> formats = ProblemReader.formats();
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] content = mutate(writer.write(writer.draw(random)), random);
      ProblemKind kind = ProblemKind.values()[random.nextInt(ProblemKind.values().length)];
      ReadOptions options =
          round % 3 > 0
              ? Problems.options(writer.options)
              : new ReadOptions(
                  kind,
                  random.nextBoolean() ? null : formats.get(random.nextInt(formats.size())),
                  false,
                  random.nextInt(4) == 0 ? 0 : null,
                  random.nextInt(8) == 0 ? "3" : null,
                  kind == ProblemKind.KCUT ? 3 : null);
      refused +=
          isRefused(content, () -> ProblemReader.read("f", content, options, BUDGET)) ? 1 : 0;
    }
    assertThat(refused).isBetween(ROUNDS / 10, ROUNDS - 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"version\":1,\"problem\":\"mis\",\"assignment\":\"01\",\"labels\":[\"a\",\"b\"]}",
        "variable,value\n'007,1\n\"a b\",0\n",
        "1\n-1\n1\n"
      })
  void damagedSolutionIsReadOrRefusedWithItsLine(String text) {
    var random = new Random(1);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] content = mutate(text, random);
      refused += isRefused(content, () -> SolutionFile.read("f", content)) ? 1 : 0;
    }
    assertThat(refused).isBetween(ROUNDS / 10, ROUNDS - 1);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"COO", "EDGES", "CSV", "NETWORKX", "KONECT", "ADJACENCY_LIST", "PAJEK"})
  void fileWithCountsOrBracketsIsRefusedWithoutItsLastLine(Writers writer) {
    var random = new Random(2);
    for (int round = 0; round < 50; round++) {
      var problem = writer.draw(random);
      String text = writer.write(problem).stripTrailing();
      byte[] content = text.substring(0, text.lastIndexOf('\n') + 1).getBytes(UTF_8);
      // Up to three columns of whole numbers are a complete edge list too.
      if (problem.variables() > 3) {
        ReadOptions options = Problems.options(writer.options);
        assertThat(isRefused(content, () -> ProblemReader.read("f", content, options)))
            .as(text)
            .isTrue();
      }
    }
  }

  static boolean isRefused(byte[] content, Runnable reading) {
    try {
      reading.run();
      return false;
    } catch (InvalidInputException e) {
      assertThat(e.getMessage()).matches("f:[1-9]\\d*: \\P{Cntrl}{10,500}");
      return true;
    } catch (RuntimeException e) {
      return fail(new String(content, UTF_8), e);
    }
  }

  /** Works on bytes, so that the encoding gets damaged too. */
  static byte[] mutate(String text, Random random) {
    var bytes = new StringBuilder(new String(text.getBytes(UTF_8), ISO_8859_1));
    for (int edits = 1 + random.nextInt(4); edits > 0 && !bytes.isEmpty(); edits--) {
      int at = random.nextInt(random.nextBoolean() ? bytes.length() : Math.min(30, bytes.length()));
      int end = Math.min(bytes.length(), at + 1 + random.nextInt(12));
      String insert = INSERTS[random.nextInt(INSERTS.length)];
      switch (random.nextInt(9)) {
        case 0 -> bytes.setLength(at);
        case 1, 2 -> bytes.delete(at, end);
        case 3 -> bytes.insert(at, bytes.substring(at, end));
        case 4, 5 -> bytes.replace(at, at + 1, insert);
        default -> bytes.insert(at, insert);
      }
    }
    return bytes.toString().getBytes(ISO_8859_1);
  }
}
