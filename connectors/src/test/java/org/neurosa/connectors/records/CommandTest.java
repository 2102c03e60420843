package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Assignment;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.ProblemKind;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.schemas.RecordEncoding;

class CommandTest {
  private static final Request FULL =
      new Request(
          "<b>é😀",
          new ProblemData("a,b\n", new ReadOptions(ProblemKind.KCUT, "csv", true, 0, "cost", 3)),
          Options.defaults()
              .withTimeLimit(Duration.ofMillis(1500))
              .withSweeps(1)
              .withSteps(2)
              .withTarget(-0.1)
              .withStall(0.5)
              .withGap(0.01)
              .withExact(false)
              .withGap(0.01)
              .withExact(false)
              .withSeed(Long.MIN_VALUE)
              .withPes(3)
              .withMapping(Mapping.PAPER)
              .withTop(4)
              .withFixedValues(Map.of("a", 1, "b", 0, "c", -1, "d", 7))
              .withInitial(new Assignment("10", List.of("b", "a"), List.of(2.0, 1.5)))
              .withPaper(
                  new PaperOptions(
                      "exp",
                      List.of(0.0, 2.5),
                      "uniform",
                      0.1,
                      0.2,
                      0.3,
                      8,
                      true,
                      "any",
                      0.4,
                      0.5,
                      0.6,
                      7L)));

  @ParameterizedTest
  @EnumSource(RecordEncoding.class)
  void everyOptionSurvives(RecordEncoding encoding) {
    // A new option is null here until it is added above, and then has to survive too.
    assertThat(FULL).usingRecursiveAssertion().hasNoNullFields();
    Command read = Command.decode(FULL.encode(encoding));
    assertThat(read).usingRecursiveComparison().isEqualTo(FULL);
    assertThat(((Request) read).hash()).isEqualTo(FULL.hash());
    assertThat(Command.decode(new Command.Cancel("a").encode(encoding)))
        .isEqualTo(new Command.Cancel("a"));
  }

  /** Stored state and results hold the hash of this text, so a new field must not change it. */
  @Test
  void jsonHoldsOnlyWhatWasAskedFor() {
    var request =
        new Request(
            "a", ProblemData.of("x"), Options.defaults().withTimeLimit(Options.NO_TIME_LIMIT));
    assertThat(request.toJson())
        .isEqualTo("{\"id\":\"a\",\"timeLimitMillis\":\"none\",\"data\":\"x\"}");
    assertThat(parse(request.toJson()).options().timeLimit()).hasValue(Options.NO_TIME_LIMIT);
  }

  @Test
  void pinsAreBitsSpinsOrTruthValues() {
    String json =
        "{\"id\":\"a\",\"data\":\"\",\"fix\":{\"a\":1,\"b\":0,\"c\":-1,\"d\":true,\"e\":false}}";
    assertThat(parse(json).options().fixedValues())
        .isEqualTo(Map.of("a", 1, "b", 0, "c", -1, "d", 1, "e", 0));
  }

  @Test
  void callerMayNameARequestThatHasNoId() {
    assertThat(Command.decode("{\"data\":\"\"}".getBytes(UTF_8), "given").id()).isEqualTo("given");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"data":""}                                | the id is missing
          {"action":"CANCEL"}                        | the id is missing
          {"id":"a\\nb","data":""}                   | control character
          {"id":"a"}                                 | 'data' is missing
          {"id":"a","data":"","version":2}           | version 2
          {"id":"a","data":"","problem":"tsp"}       | Choose one of: maxcut
          {"id":"a","data":"","timeLimitMillis":0}   | or "none" for no limit
          {"id":"a","data":"","target":1e999}        | finite
          {"id":"a","data":"","fix":{"x":2.5}}       | 'fix.x' must be a whole number
          {"id":"a","data":"","initial":{"assignment":"012"}} | only the characters 0 and 1
          """)
  void invalidRequestIsRefusedWithItsCause(String json, String message) {
    assertThatThrownBy(() -> parse(json))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            RejectedException.class,
            e -> assertThat(e.code()).isEqualTo(Rejection.Code.INVALID_REQUEST));
  }

  private static Request parse(String json) {
    return (Request) Command.decode(json.getBytes(UTF_8));
  }
}
