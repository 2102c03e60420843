package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Change;
import org.neurosa.Options;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.schemas.RecordEncoding;

class RequestHandlerTest extends HandlerFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          hello                                                     | MALFORMED       | not a JSON object
          {"id":"a","data":"2 1\\n1 2 1","timeLimit":5}             | UNKNOWN_FIELD   | 'timeLimit'
          {"id":"a","file":"graph.txt"}                             | UNKNOWN_FIELD   | 'file'
          {"id":"a","data":"3 2\\n1 2 1\\n2 9 1\\n"}                | INVALID_PROBLEM | data:3
          {"id":"a","data":"3 2\\n1 2 1\\n2 3 1e200\\n"}            | INVALID_PROBLEM | limit
          {"id":"a","data":""}                                      | INVALID_PROBLEM | empty
          {"id":"a","data":"2 1\\n1 2 1","steps":5}                 | INVALID_REQUEST | steps
          {"id":"a","data":"2 1\\n1 2 1","fix":{"x":1}}             | INVALID_REQUEST | 'x'
          {"id":"a","data":"2 1\\n1 2 1","mapping":"paper","schedule":"table.csv"} | INVALID_REQUEST | table.csv
          {"id":"a","data":"2000000000 1\\n1 2 1"}                  | TOO_LARGE       | limit
          {"id":"a","data":"19000000 1\\n1 2 1"}                    | TOO_LARGE       | limit
          {"id":"a","data":"500000 1\\n1 2 1","pes":1000}           | TOO_LARGE       | --run-bytes
          {"id":"a","data":"1100000 1\\n1 2 1"}                     | TOO_LARGE       | --record-bytes
          {"id":"a","data":"900000 1\\n1 2 1","top":1000}           | TOO_LARGE       | fewer solutions
          """)
  void badRequestGetsOneRejectionWithItsCause(String request, Code code, String cause) {
    send(request.getBytes(UTF_8));
    Rejection rejection = onlyRejection();
    assertThat(rejection.code()).as(rejection.message()).isEqualTo(code);
    assertThat(rejection.message()).contains(cause);
    assertThat(rejection.id()).isEqualTo(code == Code.MALFORMED ? "" : "a");
    assertThat(rejection.firstBytes()).isEqualTo(request);
  }

  @Test
  void millionVariablesFitTheDefaultLimits() {
    var sparse = ProblemData.of("1000000 1\n1 2 1\n");
    send(new Request("a", sparse, Options.defaults()).encode(RecordEncoding.JSON));
    assertThat(onlyPlan().problem().variables()).isEqualTo(1_000_000);
  }

  @Test
  void labelThatFitsNoRecordIsRefused() {
    String edges = "source,target\nhub,b\nhub," + "é".repeat(4000);
    log = start(SETTINGS.withRecordBytes(65_536));
    send(new Request("a", ProblemData.of(edges), Options.defaults()).encode(RecordEncoding.JSON));
    assertThat(onlyRejection().code()).isEqualTo(Code.TOO_LARGE);
  }

  @Test
  void damagedRequestsAreRejectedOrPlannedAndNeverThrow() {
    var random = new Random(1);
    for (int trial = 0; trial < 1000; trial++) {
      byte[] bytes = PATH.encode(RecordEncoding.values()[trial % 2]);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      out.clear();
      log = start(SETTINGS);
      send(trial % 7 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      if (!out.isEmpty() && out.get(0) instanceof ToArbiter.Rejected) {
        assertThat(onlyRejection().message()).doesNotContain("Exception", "job failed");
      }
    }
  }

  @Test
  void sameRequestInAnyFormStartsNothingAndAnotherIsRejected() {
    send(JSON);
    onlyPlan();
    send(PATH.encode(RecordEncoding.AVRO));
    send("{ \"data\": \"3 2\\n1 2 1\\n2 3 1\\n\", \"top\": 0, \"id\": \"a\" }".getBytes(UTF_8));
    assertThat(out).isEmpty();
    send(new Request("a", PATH.data(), Options.defaults().withSeed(1)).encode(RecordEncoding.JSON));
    assertThat(onlyRejection().code()).isEqualTo(Code.ID_REUSED);
  }

  @Test
  void idWithAResultLeavesTheCheckpointsAndStaysTaken() {
    int empty = log.saveIds().length;
    send(JSON);
    ToArbiter.Planned run = only(ToArbiter.Planned.class);
    log.forgetEndedRuns();
    assertThat(log.saveIds()).hasSizeGreaterThan(empty);
    ToArbiter.Watch watch = only(ToArbiter.Watch.class);
    send(new MemoryReport(watch.attempt(), watch.token(), 0).encode(RecordEncoding.JSON));

    var result = new Outgoing(Topic.RESULTS, "a".getBytes(UTF_8), new byte[0]);
    answered.add(new Answer(run.origin(), run.requestHash(), result, run.echo()));
    log.forgetEndedRuns();
    assertThat(log.saveIds()).hasSize(empty);
    assertThat(log.holdsRuns()).isFalse();
    send(JSON);
    assertThat(out).isEmpty();
    send(new Request("a", PATH.data(), Options.defaults().withSeed(1)).encode(RecordEncoding.JSON));
    assertThat(onlyRejection().code()).isEqualTo(Code.ID_REUSED);
  }

  @Test
  void requestsThatDifferInAPinToMinusOneOrZeroAreDifferent() {
    var model =
        ProblemData.of(
            "Minimize\n x\nSubject To\n x >= -1\nBounds\n -1 <= x <= 1\nGenerals\n x\nEnd\n");
    for (int first : new int[] {-1, 0}) {
      for (int pin : new int[] {first, first, -1 - first}) {
        send(
            new Request(
                    "pinned" + first, model, Options.defaults().withFixedValues(Map.of("x", pin)))
                .encode(RecordEncoding.JSON));
      }
      assertThat(out.remove(0)).isInstanceOf(ToArbiter.Planned.class);
      assertThat(onlyRejection().code()).isEqualTo(Code.ID_REUSED);
    }
  }

  /** Each of these has much text, or little text and many variables, or comes in parts. */
  @ParameterizedTest
  @CsvSource({"JSON, 600000, false", "AVRO, 600000, false", "JSON, 0, false", "AVRO, 3000, true"})
  void onlyCommandsOfItsOwnIdWaitForALargeRequest(
      RecordEncoding encoding, int padding, boolean inParts) {
    var held = new ArrayDeque<Runnable>();
    heavy = held::add;
    byte[] large =
        padding > 0
            ? Command.decode(padded(padding)).encode(encoding)
            : new Request("a", ProblemData.of("60000 1\n1 2 1"), Options.defaults())
                .encode(encoding);
    if (inParts) {
      IntStream.range(0, 3).forEach(third -> sendThird(large, third));
    } else {
      send(large);
    }
    send(JSON);
    send(new Command.Cancel("a").encode(encoding));
    send(new Request("b", PATH.data(), PATH.options()).encode(encoding));
    assertThat(onlyPlan().id()).isEqualTo("b");
    send(new ChangeRequest("c", Change.builder().set("x", "y", 1).build()).encode(encoding));
    only(ToArbiter.Changed.class);

    held.clear();
    restart();
    assertThat(out).isEmpty();
    held.remove().run();
    assertThat(out)
        .hasExactlyElementsOfTypes(
            ToArbiter.Planned.class, ToArbiter.Rejected.class, ToArbiter.Cancelled.class);
    assertThat(((ToArbiter.Planned) out.get(0)).origin().offset()).isEqualTo(inParts ? 2 : 0);
  }

  @Test
  void largeRequestThatNamesItsIdLastStillOwnsIt() {
    var held = new ArrayDeque<Runnable>();
    heavy = held::add;
    send(
        ("{\"data\": \"#" + "x".repeat(600_000) + "\\n2 1\\n1 2 1\", \"id\": \"a\"}")
            .getBytes(UTF_8));
    send(JSON);
    assertThat(out).isEmpty();
    held.remove().run();
    assertThat(out).hasExactlyElementsOfTypes(ToArbiter.Planned.class, ToArbiter.Rejected.class);
  }

  @Test
  void requestIsRejectedOnceTheIdsFillTheBudget() {
    log = start(SETTINGS.withHeapBytes(HEAP_FOR_ONE_RUN));
    for (int i = 0; i < 3000; i++) {
      answered.add(
          new Answer(
              new Origin(i, 1),
              "hash",
              new Outgoing(Topic.RESULTS, ("old" + i).getBytes(UTF_8), new byte[0])));
    }
    send(JSON);
    assertThat(onlyRejection().message()).contains("the ids of all earlier runs");
  }

  @Test
  void rejectedRequestLeavesItsIdFree() {
    send("{\"id\": \"a\", \"data\": \"\"}".getBytes(UTF_8));
    onlyRejection();
    send(JSON);
    assertThat(onlyPlan().id()).isEqualTo("a");
  }

  @Test
  void idStaysTakenByItsResultWhenTheRequestAndAllStateAreGone() {
    var result = new Outgoing(Topic.RESULTS, "a".getBytes(UTF_8), new byte[0]);
    answered.add(new Answer(new Origin(99, 0), "the hash of another request", result));
    send(JSON);
    assertThat(onlyRejection().code()).isEqualTo(Code.ID_REUSED);
  }

  @Test
  void missingSeedAndTokenFollowFromTheRecordAndPesFromTheSettings() {
    List<Plan> plans = new ArrayList<>();
    for (long at : new long[] {5, 5, 6}) {
      offset = at;
      log = start(SETTINGS.withDefaultPes(3));
      send(JSON);
      plans.add(onlyPlan());
    }
    assertThat(plans.get(0).seed())
        .isEqualTo(plans.get(1).seed())
        .isNotEqualTo(plans.get(2).seed());
    assertThat(plans.get(0).token())
        .isEqualTo(plans.get(1).token())
        .isNotEqualTo(plans.get(2).token());
    assertThat(plans).allMatch(plan -> plan.pes() == 3 && plan.seed() >>> 53 == 0);
  }

  @Test
  void problemWhosePlanWouldNotFitAnArrayIsRefusedOnAnyHeap() {
    log = start(SETTINGS.withHeapBytes(1L << 50).withRunBytes(1L << 50));
    // This mapping needs the complement, which has 10,002 · 10,001 / 2 − 1 edges.
    send(
        "{\"id\":\"a\",\"data\":\"10002 1\\n1 2 1\",\"problem\":\"clique\",\"mapping\":\"partitioned\"}"
            .getBytes(UTF_8));
    assertThat(onlyRejection().message()).contains("limit of 50,000,000");
  }
}
