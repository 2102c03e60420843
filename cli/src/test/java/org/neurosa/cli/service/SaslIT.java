package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.cli.Child;
import org.neurosa.cli.Outcome;
import org.neurosa.infra.EmbeddedKafka;

/** The service on a Kafka of the user's, which asks for a password. */
class SaslIT {
  private static final String PASSWORD = "only-for-this-test";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required"
          + " username=\"lab\" password=\"%s\"%s;";

  @TempDir Path dir;

  @Test
  void aPasswordFromTheEnvironmentWorksAndAppearsInNoLog() throws Exception {
    Map<String, String> broker =
        Map.of(
            "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
                LOGIN.formatted(PASSWORD, " user_lab=\"" + PASSWORD + "\""));
    try (var kafka = EmbeddedKafka.start(dir.resolve("kafka"), 0, broker);
        Child up =
            Child.start(
                dir,
                Map.of("LAB_PASSWORD", PASSWORD, "NEUROSA_LOG", "info"),
                Child.NEUROSA,
                "up --port 0 --data-dir data --encoding avro --topic-prefix lab --bootstrap-server",
                kafka.bootstrapServers(),
                "--kafka-config",
                config("${env:LAB_PASSWORD}"))) {
      up.awaitOutput("ready: ");
      var service = new Service(kafka.bootstrapServers());
      String submit = "submit --wait --json --sweeps 50 --seed 3 --pes 2 --topic-prefix lab";
      Outcome solved = service.client(submit, Child.TORUS, "--kafka-config", config(PASSWORD));
      Outcome local =
          Outcome.neurosa("solve --local --json --sweeps 50 --seed 3 --pes 2", Child.TORUS);
      assertThat(solved.succeeded().json().get("assignment"))
          .isEqualTo(local.json().get("assignment"));

      Outcome refused = service.client(submit, Child.TORUS, "--kafka-config", config("mistyped"));
      refused.failed(1, "refused the login");
      assertThat(refused.err()).doesNotContain("mistyped");
      assertThat(up.awaitOutput("sasl.jaas.config")).doesNotContain(PASSWORD);
    }
  }

  private Path config(String password) throws IOException {
    return Files.writeString(
        Files.createTempFile(dir, "client", ".properties"),
        "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config="
            + LOGIN.formatted(password, ""));
  }
}
