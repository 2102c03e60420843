package org.neurosa.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.InvalidInputException;

class MonitorSettingsTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
  void anAddressBeyondLoopbackNeedsAToken(String host) {
    assertThatThrownBy(() -> new MonitorSettings(host, 0, null, List.of()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(host, MonitorSettings.TOKEN_VARIABLE);
    assertThat(new MonitorSettings(host, 0, "secret", List.of()).toString())
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "two words", "line\nbreak", "clé"})
  void tokenMustFitAHeader(String token) {
    assertThatThrownBy(() -> new MonitorSettings("127.0.0.1", 0, token, List.of()))
        .hasMessageContaining("token must be ASCII");
  }

  @Test
  void allowedHostsAreNamesWithoutCaseOrPort() {
    var settings = new MonitorSettings("::1", 0, null, List.of("Solver.Example.org:443"));

    assertThat(settings.allowedHosts()).containsExactly("solver.example.org");
    assertThatThrownBy(() -> new MonitorSettings("::1", 0, null, List.of("https://example.org/")))
        .hasMessageContaining("is not a host name");
  }
}
