import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Three parts that would be three programs: a cluster that reports events, a translator from events
 * to changes, and a consumer that carries out the moves. They use only Kafka and JSON.
 */
public final class Placement {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int NODES = 8;
  private static final int CPUS = 16;
  private static final int WORKLOADS = 40;

  private final String id;
  private final Map<String, Object> kafka;
  private final KafkaProducer<String, String> producer;
  private final Random random = new Random(1);

  /** The node of each workload: in the latest answer, and as it was last carried out. */
  private final Map<String, String> planned = new TreeMap<>();

  private Map<String, String> enacted = new TreeMap<>();

  private Placement(String id, String server) {
    this.id = id;
    kafka = Map.of("bootstrap.servers", server, "isolation.level", "read_committed");
    producer = new KafkaProducer<>(kafka, new StringSerializer(), new StringSerializer());
  }

  public static void main(String[] arguments) throws Exception {
    int events = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
    String id = arguments.length > 1 ? arguments[1] : "placement";
    new Placement(id, arguments.length > 2 ? arguments[2] : "localhost:9092").run(events);
  }

  private void run(int count) throws Exception {
    String topic = id + ".events";
    try (producer;
        Admin admin = Admin.create(kafka)) {
      if (admin.listTopics().names().get().contains(topic)) {
        System.err.println("The id '" + id + "' is used. Give another: placement 300 another");
        System.exit(2);
      }
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
      try (Reader events = new Reader(topic);
          Reader revisions = new Reader("neurosa.revisions");
          Reader rows = new Reader("neurosa.assignments")) {
        ObjectNode start = JSON.createObjectNode().put("standing", true).put("problem", "model");
        request(start.put("moveCost", 1).put("timeLimitMillis", 1000));
        for (int number = 0; number < NODES + count; number++) {
          producer.send(new ProducerRecord<>(topic, event(number).toString()));
          ConsumerRecord<String, String> event = events.next();
          ObjectNode change = change(JSON.readTree(event.value()));
          long offset = request(change.put("changeId", event.offset()));
          while (follow(revisions, rows).get("changeOffset").asLong() < offset) {
            // Answers to earlier changes come first.
          }
          Thread.sleep(200);
        }
      }
    }
    System.out.println("The run stays open. End it with: neurosa cancel " + id);
  }

  /** Nodes join, workloads come and go, and now and then a node is small for a while. */
  private ObjectNode event(int number) {
    ObjectNode event = JSON.createObjectNode();
    int step = number - NODES;
    int workload = step < WORKLOADS ? step : WORKLOADS + (step - WORKLOADS) / 2;
    if (step < 0) {
      return event.put("type", "joins").put("node", "node" + number).put("cpus", CPUS);
    } else if (step > WORKLOADS && step % 20 < 2) {
      int cpus = step % 40 < 20 ? CPUS : CPUS / 2;
      return event.put("type", "resized").put("node", "node" + step % 20).put("cpus", cpus);
    } else if (step >= WORKLOADS && step % 2 == 0) {
      return event.put("type", "leaves").put("workload", "job" + (workload - WORKLOADS));
    }
    event.put("type", "arrives").put("workload", "job" + workload);
    ObjectNode costs = event.put("cpus", 1 + random.nextInt(4)).putObject("costs");
    for (int node = 0; node < NODES; node++) {
      costs.put("node" + node, 1 + random.nextInt(20));
    }
    return event;
  }

  /** A change names only what its event concerns, so the translator keeps no copy of the model. */
  private static ObjectNode change(JsonNode event) {
    ObjectNode change = JSON.createObjectNode().put("action", "CHANGE");
    ArrayNode set = change.putArray("set");
    String node = event.path("node").asText();
    String workload = event.path("workload").asText();
    int cpus = event.path("cpus").asInt();
    switch (event.get("type").asText()) {
      case "joins" -> {
        // A row needs a term, and this variable is always 0.
        change.putArray("rows").addObject().put("name", node).put("upper", cpus);
        set.addObject().put("a", "none").put("lower", 0).put("upper", 0);
        set.addObject().put("row", node).put("a", "none");
      }
      case "resized" -> set.addObject().put("row", node).put("upper", cpus);
      case "arrives" -> {
        change.putArray("rows").addObject().put("name", workload).put("lower", 1).put("upper", 1);
        for (Map.Entry<String, JsonNode> cost : event.get("costs").properties()) {
          String on = workload + "_on_" + cost.getKey();
          set.addObject().put("a", on).put("weight", cost.getValue().asDouble());
          set.addObject().put("row", workload).put("a", on);
          set.addObject().put("row", cost.getKey()).put("a", on).put("weight", cpus);
        }
      }
      default -> {
        change.putArray("removeRows").add(workload);
        ArrayNode remove = change.putArray("remove");
        for (int each = 0; each < NODES; each++) {
          remove.addObject().put("a", workload + "_on_node" + each);
        }
      }
    }
    return change;
  }

  private long request(ObjectNode record) throws Exception {
    String value = record.put("id", id).toString();
    return producer.send(new ProducerRecord<>("neurosa.requests", id, value)).get().offset();
  }

  /** Reads the next answer with all its rows, carries it out if it is feasible, and returns it. */
  private JsonNode follow(Reader revisions, Reader rows) throws IOException {
    ConsumerRecord<String, String> record = revisions.next();
    while (!id.equals(record.key())) {
      record = revisions.next();
    }
    JsonNode answer = JSON.readTree(record.value());
    for (int left = answer.get("rows").asInt(); left > 0; ) {
      ConsumerRecord<String, String> row = rows.next();
      JsonNode key = JSON.readTree(row.key());
      if (key.get("id").asText().equals(id)) {
        left--;
        String[] names = key.get("variable").asText().split("_on_");
        if (row.value() != null && JSON.readTree(row.value()).get("value").asInt() == 1) {
          planned.put(names[0], names[1]);
        } else {
          planned.remove(names[0], names[names.length - 1]);
        }
      }
    }
    String revision = "revision " + answer.get("revision") + ": ";
    if (!answer.get("feasible").asBoolean()) {
      System.out.println(revision + "waits, since it breaks " + answer.get("violations"));
      return answer;
    }
    planned.forEach(
        (workload, node) -> {
          String before = enacted.get(workload);
          if (!node.equals(before)) {
            String verb = before == null ? " starts on " : " moves from " + before + " to ";
            System.out.println(revision + workload + verb + node);
          }
        });
    enacted = new TreeMap<>(planned);
    return answer;
  }

  /** Hands out a topic's new records one by one. */
  private final class Reader implements AutoCloseable {
    private final KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(kafka, new StringDeserializer(), new StringDeserializer());
    private final Queue<ConsumerRecord<String, String>> unread = new ArrayDeque<>();

    Reader(String topic) {
      var partition = new TopicPartition(topic, 0);
      consumer.assign(List.of(partition));
      consumer.seekToEnd(List.of(partition));
      consumer.position(partition);
    }

    ConsumerRecord<String, String> next() {
      while (unread.isEmpty()) {
        consumer.poll(Duration.ofSeconds(1)).forEach(unread::add);
      }
      return unread.remove();
    }

    @Override
    public void close() {
      consumer.close();
    }
  }
}
