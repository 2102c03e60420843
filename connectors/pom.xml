<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.neurosa</groupId>
    <artifactId>neurosa</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>neurosa-connectors</artifactId>
  <description>Kafka topics, the client, Flink sources and sinks</description>

  <dependencies>
    <dependency>
      <groupId>org.neurosa</groupId>
      <artifactId>neurosa-schemas</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.neurosa</groupId>
      <artifactId>neurosa-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
