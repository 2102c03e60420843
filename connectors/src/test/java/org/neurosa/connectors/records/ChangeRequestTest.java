package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Change;
import org.neurosa.engine.standing.StoredChange;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.schemas.RecordEncoding;

class ChangeRequestTest {
  @ParameterizedTest
  @EnumSource(RecordEncoding.class)
  void everyPartSurvives(RecordEncoding encoding) {
    var sent =
        new ChangeRequest(
            "a",
            Change.builder()
                .changeId("é")
                .remove("x")
                .remove("x", "y")
                .removeRow("old")
                .set("x", 0.1)
                .bounds("n", -3, 4)
                .add("x", "y", -2)
                .row("r", Double.NEGATIVE_INFINITY, 2, Change.Entry.of("x", "n", 3))
                .softClause("s", 2, "~x")
                .free("y")
                .fix("n", -1)
                .build());
    assertThat(Command.decode(sent.encode(encoding))).isEqualTo(sent);
    assertThat(ChangeRequest.isClaimedBy(sent.encode(encoding))).isTrue();
    assertThat(
            StoredChange.read(
                new StateReader(StoredChange.write(sent.change(), new StateWriter()).toBytes())))
        .isEqualTo(sent.change());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"id": "b"}                                   | not a change to the run 'a'
      {"action": "CANCEL"}                          | not a change to the run 'a'
      {"seed": 2}                                   | would ignore 'seed'
      {"moveCost": -2}                              | 0 to 1e100
      {"set": [{"b": "x"}]}                         | 'a' is missing
      {"set": [{"a": ""}]}                          | 1 to 1000 characters
      {"set": [{"a": "x", "weight": 1e999}]}        | 1e100
      {"set": [{"a": "x", "row": "r", "upper": 1}]} | has no bounds
      {"rows": [{"name": "r", "terms": [{"a": 1}]}]} | lower or an upper bound
      """)
  void badChangeIsRefusedWithItsCause(String json, String cause) {
    assertThatThrownBy(() -> ChangeRequest.decode(json.getBytes(UTF_8), "a"))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void changePastTheLimitOrWithoutItsActionIsRefused() {
    String many = "{\"free\": [" + "1,".repeat(Change.ENTRIES) + "1]}";
    assertThatThrownBy(() -> ChangeRequest.decode(many.getBytes(UTF_8), "a"))
        .hasMessageContaining("limit of 100,000");
    assertThatThrownBy(() -> Command.decode("{\"id\": \"a\", \"free\": [1]}".getBytes(UTF_8)))
        .hasMessageContaining("\"action\": \"CHANGE\"");
  }
}
