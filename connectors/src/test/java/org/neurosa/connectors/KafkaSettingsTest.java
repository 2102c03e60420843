package org.neurosa.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.InvalidInputException;

class KafkaSettingsTest {
  private static final KafkaSettings UNUSED = KafkaSettings.of("unused:1");

  @TempDir Path directory;

  @Test
  void secretsComeFromTheEnvironmentAndAreNeverPrinted() throws IOException {
    Path file = write("\uFEFFssl.key.password = ${env:KEY} \r\ngroup.id=theirs\r\n");
    KafkaSettings kafka = UNUSED.withConfigFile(file, Map.of("KEY", "pa$$\\word"));
    assertThat(kafka.properties())
        .containsEntry("ssl.key.password", "pa$$\\word")
        .doesNotContainKey("group.id");
    assertThat(kafka.toString()).doesNotContain("pa$$");
  }

  @Test
  void missingVariableOrFileIsNamed() throws IOException {
    Path file = write("a=${env:ABSENT}");
    assertThatThrownBy(() -> UNUSED.withConfigFile(file, Map.of()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("ABSENT is not set");
    assertThatThrownBy(() -> UNUSED.withConfigFile(directory.resolve("absent")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("absent: cannot be read");
  }

  @Test
  void prefixNeedsNoSeparatorOfItsOwn() {
    assertThat(UNUSED.topic(Topic.REQUESTS)).isEqualTo("neurosa.requests");
    assertThat(UNUSED.withTopicPrefix("lab").topic(Topic.SPIKES)).isEqualTo("lab.spikes");
    assertThat(UNUSED.withTopicPrefix("lab.").topic(Topic.SPIKES)).isEqualTo("lab.spikes");
    assertThatThrownBy(() -> UNUSED.withTopicPrefix("a b"))
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void serverThatIsNoBrokerIsCalledUnreachable() throws IOException {
    try (ServerSocket silent = listen()) {
      assertThatThrownBy(() -> PipelineClient.connect(at(silent)))
          .isInstanceOf(PipelineException.class)
          .hasMessageContaining(":" + silent.getLocalPort() + " cannot be reached");
    }
  }

  @Test
  void misspeltLoginDoesNotEchoItsPassword() throws IOException {
    String jaas =
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"u\" hunter2;";
    var login =
        Map.of(
            "security.protocol",
            "SASL_PLAINTEXT",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            jaas);
    try (ServerSocket silent = listen()) {
      assertThatThrownBy(() -> PipelineClient.connect(at(silent).withProperties(login)))
          .hasMessageContaining("[hidden]")
          .hasMessageNotContaining("hunter2")
          .hasNoCause();
    }
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 8, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
  }

  private static KafkaSettings at(ServerSocket server) {
    return KafkaSettings.of("127.0.0.1:" + server.getLocalPort());
  }

  private Path write(String text) throws IOException {
    return Files.writeString(directory.resolve("client.properties"), text);
  }
}
