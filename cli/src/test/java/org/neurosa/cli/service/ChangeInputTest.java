package org.neurosa.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.ProblemKind;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.engine.reading.ReadOptions;

class ChangeInputTest {
  private static final String CHANGE = "{\"set\": [{\"a\": \"x\", \"b\": \"y\"}]}";

  private static List<String> heard(String text) throws IOException {
    var heard = new ArrayList<String>();
    var listener =
        new ChangeInput.Listener() {
          @Override
          public void accept(long line, ChangeRequest change) {
            heard.add("sent " + line);
          }

          @Override
          public void refuse(long line, String fault) {
            heard.add("refused " + line);
          }

          @Override
          public void warn(String warning) {
            heard.add(warning);
          }
        };
    var options = ReadOptions.of(ProblemKind.MAXCUT);
    new ChangeInput("run", "file", () -> options, listener)
        .read(new ByteArrayInputStream(text.getBytes(UTF_8)));
    return heard;
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void linesAreCountedHoweverTheyEndAndCommentsAreSkipped(String end) throws IOException {
    assertThat(heard(String.join(end, CHANGE, "", "# a note", "{oops", CHANGE, "")))
        .containsExactly("sent 1", "refused 4", "sent 5");
    assertThat(heard(String.join(end, "// exported", CHANGE))).containsExactly("sent 2");
  }

  @Test
  void anArrayOfChangesIsRefusedWithItsFix() {
    assertThatThrownBy(() -> heard("[\n  " + CHANGE + "\n]")).hasMessageContaining("jq -c");
  }

  @Test
  void theWarningsOfAnEdgeListAreTold() throws IOException {
    List<String> heard = heard("source,target\nann,bob\nANN,dan\n");
    assertThat(heard).hasSize(2).endsWith("sent 1");
    assertThat(heard.get(0)).contains("ANN");
  }
}
