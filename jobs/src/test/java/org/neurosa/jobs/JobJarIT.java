package org.neurosa.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

class JobJarIT {
  private static final String JAR = "target/neurosa-job.jar";

  /** What a cluster does not bring. Anything else could clash with its own copy. */
  private static final List<String> BUNDLED =
      List.of(
          "org/neurosa/",
          "org/apache/flink/connector/kafka/",
          "org/apache/flink/streaming/connectors/kafka/",
          "org/apache/flink/streaming/util/serialization/",
          "org/apache/kafka/",
          "org/apache/avro/",
          "org/apache/commons/",
          "com/fasterxml/jackson/",
          "com/sigpwned/chardet4j/",
          "com/sun/jna/",
          "com/github/luben/zstd/",
          "net/jpountz/",
          "org/xerial/snappy/");

  @Test
  void jarHoldsTheJobAndItsLibrariesButNeitherFlinkNorLogging() throws IOException {
    try (var jar = new JarFile(JAR)) {
      List<String> names = jar.stream().map(JarEntry::getName).toList();
      assertThat(names)
          .contains(
              "org/neurosa/jobs/NeuroSaJob.class",
              "org/neurosa/schemas/spikes.avsc",
              "META-INF/LICENSE-HiGHS",
              "org/neurosa/highs/ortools-linux-x86-64/libhighs.so.1",
              "org/neurosa/highs/ortools-linux-aarch64/libhighs.so.1",
              "org/neurosa/highs/ortools-darwin-x86-64/libhighs.1.dylib",
              "org/neurosa/highs/ortools-darwin-aarch64/libhighs.1.dylib",
              "org/neurosa/formats/ProblemReader.class",
              "org/apache/flink/connector/kafka/source/KafkaSource.class",
              // Under its own name, since users' JAAS settings spell it out.
              "org/apache/kafka/common/security/plain/PlainLoginModule.class");
      assertThat(names)
          .filteredOn(name -> name.endsWith(".class") && !name.startsWith("META-INF/"))
          .filteredOn(name -> BUNDLED.stream().noneMatch(name::startsWith))
          .isEmpty();
      assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class"))
          .isEqualTo(NeuroSaJob.class.getName());
    }
  }
}
