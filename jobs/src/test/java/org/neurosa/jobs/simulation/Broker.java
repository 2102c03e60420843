package org.neurosa.jobs.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Wire;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RunSnapshot;

/** What outlives a crash: the topics. */
final class Broker implements RequestArchive {
  static final Wire WIRE = KafkaSettings.of("unused:1").wire();

  final List<Part> requests = new ArrayList<>();
  final List<Outgoing> spikes = new ArrayList<>();
  final List<RunSnapshot> snapshots = new ArrayList<>();
  final List<Answer> answers = new ArrayList<>();

  /** Retention has removed the spikes before this offset. */
  int firstSpikes;

  /** How many of the next grants never reach the topic. */
  int grantsToLose;

  static Part whole(byte[] value) {
    return new Part(new Origin(0, 0), new byte[0], value, "", "", "", Echo.NONE);
  }

  /** Appends a record to the requests, which gives it its origin. */
  void send(Part part) {
    var origin = new Origin(requests.size(), 1000 + requests.size());
    requests.add(
        new Part(
            origin, part.key(), part.value(), part.part(), part.parts(), part.sha256(), Echo.NONE));
  }

  void write(Outgoing record) {
    if (record.topic() == Topic.REQUESTS) {
      send(whole(record.value()));
    } else if (record.topic() == Topic.SNAPSHOTS) {
      snapshots.add(RunSnapshot.decode(record.value()));
    } else if (grantsToLose > 0) {
      grantsToLose--;
    } else {
      spikes.add(record);
    }
  }

  @Override
  public void read(long from, long through, Consumer<Part> each) {
    requests.subList((int) from, (int) through + 1).forEach(each);
  }

  Answered answered() {
    var answered = new Answered();
    answers.forEach(answered::add);
    return answered;
  }

  BestSnapshots bestSnapshots() {
    var best = new BestSnapshots();
    snapshots.forEach(best::add);
    return best;
  }
}
