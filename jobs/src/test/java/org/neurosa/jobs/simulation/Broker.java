package org.neurosa.jobs.simulation;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;

/** What outlives a crash: the topics. */
final class Broker {
  final List<Part> requests = new ArrayList<>();
  final List<byte[]> spikes = new ArrayList<>();
  final List<Answer> answers = new ArrayList<>();

  /** Retention has removed the spikes before this offset. */
  int firstSpikes;

  static Part whole(byte[] value) {
    return new Part(new Origin(0, 0), new byte[0], value, "", "", "");
  }

  /** Appends a record to the requests, which gives it its origin. */
  void send(Part part) {
    var origin = new Origin(requests.size(), 1000 + requests.size());
    requests.add(
        new Part(origin, part.key(), part.value(), part.part(), part.parts(), part.sha256()));
  }

  void write(Outgoing record) {
    if (record.topic() == Topic.SPIKES) {
      spikes.add(record.value());
    } else if (record.topic() == Topic.REQUESTS) {
      send(whole(record.value()));
    }
  }

  Answered answered() {
    var answered = new Answered();
    answers.forEach(answered::add);
    return answered;
  }
}
