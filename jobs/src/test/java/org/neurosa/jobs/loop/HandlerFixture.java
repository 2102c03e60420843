package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import org.neurosa.Options;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordEncoding;

/** A request handler on a topic in memory. */
abstract class HandlerFixture {
  static final JobSettings SETTINGS =
      JobSettings.of(KafkaSettings.of("unused:1"))
          .withPartsTimeout(Duration.ofSeconds(10))
          .withHeapBytes(8L << 30);
  static final long HEAP_FOR_ONE_RUN = 24 << 17;
  static final Request PATH =
      new Request("a", ProblemData.of("3 2\n1 2 1\n2 3 1\n"), Options.defaults());
  static final byte[] JSON = PATH.encode(RecordEncoding.JSON);

  final List<ToArbiter> out = new ArrayList<>();
  final List<Part> topic = new ArrayList<>();
  final Answered answered = new Answered();
  Executor heavy = Runnable::run;
  Executor home = Runnable::run;
  final List<ToPe> toPes = new ArrayList<>();
  RequestHandler log = start(SETTINGS);
  long offset;

  RequestHandler start(JobSettings settings) {
    RequestArchive archive =
        (from, through, each) ->
            topic.stream()
                .filter(part -> part.origin().offset() >= from && part.origin().offset() <= through)
                .forEach(each);
    return new RequestHandler(
        settings.forRequests(),
        new RequestHandler.Topics(answered, archive, SETTINGS.kafka().wire()),
        0,
        new Workers(Runnable::run, task -> heavy.execute(task), task -> home.execute(task)),
        out::add,
        toPes::add);
  }

  void restart() {
    RequestHandler before = log;
    log = start(SETTINGS);
    log.restore(List.of(before.saveIds()), before.saveParts(), List.of(before.saveQueue()));
    log.resume();
  }

  static byte[] padded(int bytes) {
    var data = ProblemData.of("#" + "x".repeat(bytes) + "\n" + PATH.data().text());
    return new Request("a", data, Options.defaults()).encode(RecordEncoding.JSON);
  }

  void send(byte[] value) {
    append(value, "", "", "");
  }

  void sendPart(int third, String number, String sha256) {
    append(third(JSON, third), number, "3", sha256);
  }

  void sendThird(byte[] whole, int third) {
    append(third(whole, third), "" + (third + 1), "3", Sha256.hex(whole));
  }

  static byte[] third(byte[] whole, int third) {
    return Arrays.copyOfRange(whole, third * whole.length / 3, (third + 1) * whole.length / 3);
  }

  void append(byte[] value, String part, String parts, String sha256) {
    var record =
        new Part(new Origin(offset++, 0), new byte[0], value, part, parts, sha256, Echo.NONE);
    topic.add(record);
    log.accept(record);
  }

  Rejection onlyRejection() {
    return Rejection.decode(only(ToArbiter.Rejected.class).answer().content().value());
  }

  Plan onlyPlan() {
    return Plan.fromBytes(only(ToArbiter.Planned.class).plan());
  }

  <T> T only(Class<T> type) {
    assertThat(out).singleElement().isInstanceOf(type);
    return type.cast(out.remove(0));
  }
}
