package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.schemas.RecordEncoding;

class UploadsTest extends HandlerFixture {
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
}
