<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.neurosa</groupId>
    <artifactId>neurosa</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>neurosa-formats</artifactId>
  <description>Problem and solution files</description>

  <dependencies>
    <dependency>
      <groupId>org.neurosa</groupId>
      <artifactId>neurosa-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-text</artifactId>
      <!-- The version that Flink brings. -->
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <!-- ICU's detector of encodings, without ICU's 14 MB of data. -->
      <groupId>com.sigpwned</groupId>
      <artifactId>chardet4j</artifactId>
      <version>75.1.2</version>
    </dependency>
  </dependencies>
</project>
