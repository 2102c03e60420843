package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Change;
import org.neurosa.Options;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordEncoding;

class RequestHandlerTest {
  private static final JobSettings SETTINGS =
      JobSettings.of(KafkaSettings.of("unused:1"))
          .withPartsTimeout(Duration.ofSeconds(10))
          .withHeapBytes(8L << 30);
  private static final long HEAP_FOR_ONE_RUN = 24 << 17;
  private static final Request PATH =
      new Request("a", ProblemData.of("3 2\n1 2 1\n2 3 1\n"), Options.defaults());
  private static final byte[] JSON = PATH.encode(RecordEncoding.JSON);

  private final List<ToArbiter> out = new ArrayList<>();
  private final List<Part> topic = new ArrayList<>();
  private final Answered answered = new Answered();
  private Executor heavy = Runnable::run;
  private RequestHandler log = start(SETTINGS);
  private long offset;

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

  @ParameterizedTest
  @CsvSource({"1", "0"})
  void partsJoinInAnyOrderAndMayRepeat(int base) {
    for (int third : new int[] {2, 0, 0, 1}) {
      assertThat(out).isEmpty();
      sendPart(third, Integer.toString(base + third), Sha256.hex(JSON));
    }
    assertThat(onlyPlan().id()).isEqualTo("a");
    assertThat(log.saveParts()).isEmpty();
  }

  @Test
  void partsWithAWrongHashOrHeaderAreRejected() {
    IntStream.range(0, 3).forEach(third -> sendPart(third, "" + (third + 1), "0".repeat(64)));
    assertThat(onlyRejection().message()).contains("sha256");
    sendPart(0, "first", Sha256.hex(JSON));
    assertThat(onlyRejection().message()).contains("'part'");
  }

  @Test
  void partsThatFindNoRoomAreReadFromTheTopicAgain() {
    byte[] json = padded(3000);
    log = start(SETTINGS.withHeapBytes(HEAP_FOR_ONE_RUN));
    byte[] filler = new byte[(int) (HEAP_FOR_ONE_RUN / 24) - 2000];
    append(filler, "1", "2", "0".repeat(64));
    IntStream.range(0, 2).forEach(third -> sendThird(json, third));
    assertThat(log.saveParts().stream().mapToLong(part -> part.value().length).sum())
        .isLessThanOrEqualTo(HEAP_FOR_ONE_RUN / 24);
    sendThird(json, 2);
    out.removeIf(message -> message instanceof ToArbiter.Watch);
    assertThat(onlyPlan().id()).isEqualTo("a");
  }

  @Test
  void requestPastATwentyFourthOfTheHeapIsRejectedWholeOrInParts() {
    byte[] json = padded(5000);
    log = start(SETTINGS.withHeapBytes(24 * 4000));
    send(json);
    assertThat(onlyRejection().message()).contains("4,000 bytes");
    IntStream.range(0, 3).forEach(third -> sendThird(json, third));
    assertThat(onlyRejection().message()).contains("4,000 bytes");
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

  @Test
  void sendersOfOneRequestInAnyInterleavingGetOneRunOrEachTheTrueRejection() {
    byte[] bad = "{\"id\":\"a\",\"data\":\"3 2\\n1 2 1\\n2 9 1\"}".getBytes(UTF_8);
    var random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      byte[] json = trial % 2 == 0 ? JSON : bad;
      log = start(SETTINGS);
      int[] sent = new int[2 + random.nextInt(2)];
      var lastOffsets = new ArrayList<Long>();
      while (lastOffsets.size() < sent.length) {
        int sender = random.nextInt(sent.length);
        if (sent[sender] == 2) {
          lastOffsets.add(offset);
        }
        if (sent[sender] < 3) {
          sendThird(json, sent[sender]++);
          restart();
        }
      }
      assertThat(log.saveParts()).isEmpty();
      if (trial % 2 == 0) {
        onlyPlan();
      } else {
        assertThat(out)
            .map(r -> Rejection.decode(((ToArbiter.Rejected) r).answer().content().value()))
            .allMatch(rejection -> rejection.code() == Code.INVALID_PROBLEM)
            .map(Rejection::offset)
            .isEqualTo(lastOffsets);
        out.clear();
      }
    }
  }

  @Test
  void repeatedPartOfARejectedRequestGetsNoSecondRejection() {
    for (int third : new int[] {0, 0, 1, 2}) {
      sendThird("no request".getBytes(UTF_8), third);
    }
    onlyRejection();
    send(waitForExpiry(0));
    assertThat(out).isEmpty();
    assertThat(log.saveParts()).isEmpty();
  }

  @Test
  void uploadExpiresOnlyByARecordInTheLogThatNoPartHasOvertaken() {
    sendPart(0, "1", Sha256.hex(JSON));
    byte[] overtaken = waitForExpiry(0);
    sendPart(1, "2", Sha256.hex(JSON));
    send(overtaken);
    assertThat(out).isEmpty();

    send(waitForExpiry(20_000));
    Rejection rejection = onlyRejection();
    assertThat(rejection.code()).isEqualTo(Code.INCOMPLETE);
    assertThat(rejection.id()).isEqualTo("a");
    assertThat(rejection.message()).contains("2 of the request's 3 parts");
    assertThat(log.saveParts()).isEmpty();
  }

  private byte[] waitForExpiry(long from) {
    log.tick(from);
    log.tick(from + 9_999);
    assertThat(out).isEmpty();
    log.tick(from + 10_000);
    return new Command.Expire(only(ToArbiter.Overdue.class).upload()).encode(RecordEncoding.JSON);
  }

  private RequestHandler start(JobSettings settings) {
    RequestArchive archive =
        (from, through, each) ->
            topic.stream()
                .filter(part -> part.origin().offset() >= from && part.origin().offset() <= through)
                .forEach(each);
    return new RequestHandler(
        settings.forRequests(),
        new RequestHandler.Topics(answered, archive),
        0,
        new Workers(Runnable::run, task -> heavy.execute(task), Runnable::run),
        out::add,
        plan -> {});
  }

  private void restart() {
    RequestHandler before = log;
    log = start(SETTINGS);
    log.restore(List.of(before.saveIds()), before.saveParts(), List.of(before.saveQueue()));
    log.resume();
  }

  private static byte[] padded(int bytes) {
    var data = ProblemData.of("#" + "x".repeat(bytes) + "\n" + PATH.data().text());
    return new Request("a", data, Options.defaults()).encode(RecordEncoding.JSON);
  }

  private void send(byte[] value) {
    append(value, "", "", "");
  }

  private void sendPart(int third, String number, String sha256) {
    append(third(JSON, third), number, "3", sha256);
  }

  private void sendThird(byte[] whole, int third) {
    append(third(whole, third), "" + (third + 1), "3", Sha256.hex(whole));
  }

  private static byte[] third(byte[] whole, int third) {
    return Arrays.copyOfRange(whole, third * whole.length / 3, (third + 1) * whole.length / 3);
  }

  private void append(byte[] value, String part, String parts, String sha256) {
    var record = new Part(new Origin(offset++, 0), new byte[0], value, part, parts, sha256);
    topic.add(record);
    log.accept(record);
  }

  private Rejection onlyRejection() {
    return Rejection.decode(only(ToArbiter.Rejected.class).answer().content().value());
  }

  private Plan onlyPlan() {
    return only(ToArbiter.Planned.class).plan();
  }

  private <T> T only(Class<T> type) {
    assertThat(out).singleElement().isInstanceOf(type);
    return type.cast(out.remove(0));
  }
}
