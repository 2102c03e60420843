package org.neurosa.jobs.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Transactional;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.RunInfo;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.schemas.RecordEncoding;

/**
 * Encodes the grants, snapshots and results of the open runs.
 *
 * @param records takes what is written at least once
 * @param answers takes what is written exactly once
 */
public record Publisher(
    RecordEncoding encoding, Consumer<Outgoing> records, Consumer<Transactional> answers) {

  /** Returns a publisher that encodes at once, but leaves the handing on to these actions. */
  Publisher deferredTo(List<Runnable> actions) {
    return new Publisher(
        encoding,
        record -> actions.add(() -> records.accept(record)),
        answer -> actions.add(() -> answers.accept(answer)));
  }

  void spikes(Feedback spikes) {
    write(spikes, spikes.encode());
  }

  void grants(Plan plan, List<Grant> grants) {
    Spikes last = null;
    byte[] encoded = new byte[0];
    for (Grant grant : grants) {
      var spikes = new Spikes(plan.id(), plan.pes(), grant);
      encoded = last == null ? spikes.encode() : spikes.encodeAfter(last, encoded);
      write(spikes, encoded);
      last = spikes;
    }
  }

  private void write(Feedback spikes, byte[] encoded) {
    records.accept(new Outgoing(Topic.SPIKES, spikes.key(), encoded, spikes.headers()));
  }

  /** Publishes a snapshot, and returns its size. */
  int snapshot(Plan plan, Origin request, Snapshot snapshot, @Nullable StopReason reason) {
    byte[] value = new RunSnapshot(snapshot, describe(plan, request), reason).encode(encoding);
    records.accept(new Outgoing(Topic.SNAPSHOTS, snapshot.id().getBytes(UTF_8), value));
    return value.length;
  }

  void result(ToArbiter.Planned run, Result result) {
    byte[] value = ResultCodec.encode(result, encoding);
    var content = new Outgoing(Topic.RESULTS, result.id().getBytes(UTF_8), value);
    answers.accept(new Answer(run.origin(), run.requestHash(), content, run.echo()));
  }

  void result(Part request, String requestHash, String id, long changeOffset, byte[] encoded) {
    var content =
        new Outgoing(
            Topic.RESULTS,
            id.getBytes(UTF_8),
            encoded,
            Map.of(Answer.LAST_OFFSET, Long.toString(changeOffset)));
    answers.accept(new Answer(request.origin(), requestHash, content, request.echo()));
  }

  /** Tells the planner something through the requests topic. */
  void note(Command note) {
    byte[] value = note.encode(RecordEncoding.JSON);
    records.accept(new Outgoing(Topic.REQUESTS, new byte[0], value));
  }

  private static RunInfo describe(Plan plan, Origin request) {
    Limits limits = plan.limits();
    return new RunInfo(
        plan.problem().kind(),
        plan.problem().sense(),
        plan.mapping(),
        plan.seed(),
        Double.isNaN(limits.target()) ? null : limits.target(),
        limits.millis() == Limits.NONE ? null : limits.millis(),
        limits.work() == Limits.NONE ? null : limits.work(),
        Double.isNaN(limits.stall()) ? null : limits.stall(),
        request.offset());
  }
}
