package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.tools.AclCommand;
import org.apache.kafka.tools.TopicCommand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.cli.Child;
import org.neurosa.cli.Outcome;
import org.neurosa.infra.EmbeddedKafka;

/** The service on a Kafka of the user's, which asks for a password and allows only what it must. */
class SaslIT {
  private static final String PASSWORD = "only-for-this-test";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required"
          + " username=\"%s\" password=\"%s\"%s;";

  /** What other programs keep in the same file. */
  private static final String SHARED =
      """
      key.deserializer=org.apache.kafka.common.serialization.StringDeserializer
      value.deserializer=com.example.TheirDeserializer
      key.serializer=org.apache.kafka.common.serialization.StringSerializer
      value.serializer=com.example.TheirSerializer
      interceptor.classes=com.example.TheirInterceptor
      metric.reporters=com.example.TheirReporter
      partitioner.class=com.example.TheirPartitioner
      acks=1
      retries=0
      enable.idempotence=false
      max.in.flight.requests.per.connection=10
      max.block.ms=0
      linger.ms=600000
      fetch.min.bytes=100000000
      transaction.timeout.ms=86400000
      default.api.timeout.ms=5000
      group.protocol=consumer
      session.timeout.ms=45000
      auto.offset.reset=none
      enable.auto.commit=true
      """;

  @TempDir Path dir;

  @Test
  void thePrintedAclsAndASharedFileSufficeAndNoLogShowsThePassword() throws Exception {
    String users =
        " user_admin=\"%1$s\" user_JOB=\"%1$s\" user_CLIENT=\"%1$s\"".formatted(PASSWORD);
    Map<String, String> broker =
        Map.of(
            "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
                LOGIN.formatted("admin", PASSWORD, users),
            "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users", "User:admin;User:ANONYMOUS");
    try (var kafka = EmbeddedKafka.start(dir.resolve("kafka"), 0, broker)) {
      var service = new Service(kafka.bootstrapServers());
      Path client = config("CLIENT", PASSWORD, SHARED);
      service.client("runs --topic-prefix lab --kafka-config", client).failed(1, "denied access");
      administer(service.client("topics --print --topic-prefix lab").succeeded().out());
      try (Child up =
          Child.start(
              dir,
              Map.of("LAB_PASSWORD", PASSWORD, "NEUROSA_LOG", "info"),
              Child.NEUROSA,
              "up --port 0 --data-dir data --encoding avro --topic-prefix lab",
              "--checkpoint-interval 200ms --bootstrap-server",
              kafka.bootstrapServers(),
              "--kafka-config",
              config("JOB", "${env:LAB_PASSWORD}", SHARED))) {
        up.awaitOutput("ready: ");
        String submit = "submit --wait --json --sweeps 50 --seed 3 --pes 2 --topic-prefix lab";
        JsonNode solved =
            service.client(submit, Child.TORUS, "--kafka-config", client).succeeded().json();
        Outcome local =
            Outcome.neurosa("solve --local --json --sweeps 50 --seed 3 --pes 2", Child.TORUS);
        assertThat(solved.get("assignment")).isEqualTo(local.json().get("assignment"));
        assertThat(service.client("runs --topic-prefix lab --kafka-config", client).out())
            .contains(solved.get("id").asText());

        Outcome refused =
            service.client(submit, Child.TORUS, "--kafka-config", config("CLIENT", "mistyped", ""));
        refused.failed(1, "refused the login");
        assertThat(refused.err()).doesNotContain("mistyped");
        String run = "Run '" + solved.get("id").asText() + "'";
        // The group's offsets are committed when a checkpoint completes.
        assertThat(up.awaitOutput("Discovered group coordinator"))
            .contains("sasl.jaas.config", run + " started: maxcut", run + " ended: WORK_LIMIT")
            .doesNotContain(PASSWORD, "AuthorizationException", "warning: ");
      }
    }
  }

  /** Runs the printed lines with the classes behind Kafka's two scripts. */
  private void administer(String script) throws IOException {
    Path admin = config("admin", PASSWORD, "");
    Exit.setExitProcedure((status, message) -> assertThat(status).as(message).isZero());
    try {
      for (String line : script.lines().filter(line -> !line.startsWith("#")).toList()) {
        List<String> words = Outcome.words(line, "--command-config", admin);
        String[] arguments = words.subList(1, words.size()).toArray(String[]::new);
        switch (words.get(0)) {
          case "kafka-topics.sh" -> TopicCommand.main(arguments);
          case "kafka-acls.sh" -> AclCommand.main(arguments);
          default -> throw new AssertionError(line);
        }
      }
    } finally {
      Exit.resetExitProcedure();
    }
  }

  private Path config(String user, String password, String more) throws IOException {
    return Files.writeString(
        Files.createTempFile(dir, "client", ".properties"),
        more
            + "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config="
            + LOGIN.formatted(user, password, ""));
  }
}
