<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.neurosa</groupId>
    <artifactId>neurosa</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>neurosa-engine</artifactId>
  <description>The solver and its Java API</description>

  <properties>
    <!-- The release flag hides incubator modules, so source and target stand in for it. -->
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <kernels>${project.build.directory}/generated-sources/kernels</kernels>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.neurosa</groupId>
      <artifactId>neurosa-highs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>kernels</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <copy file="src/main/templates/WidthKernel.java" tofile="${kernels}/org/neurosa/engine/kernel/ByteKernel.java" encoding="UTF-8">
                  <filterset>
                    <filter token="Type" value="Byte"/>
                    <filter token="Box" value="Byte"/>
                    <filter token="type" value="byte"/>
                    <filter token="bits" value="8"/>
                  </filterset>
                </copy>
                <copy file="src/main/templates/WidthKernel.java" tofile="${kernels}/org/neurosa/engine/kernel/ShortKernel.java" encoding="UTF-8">
                  <filterset>
                    <filter token="Type" value="Short"/>
                    <filter token="Box" value="Short"/>
                    <filter token="type" value="short"/>
                    <filter token="bits" value="16"/>
                  </filterset>
                </copy>
                <copy file="src/main/templates/WidthKernel.java" tofile="${kernels}/org/neurosa/engine/kernel/IntKernel.java" encoding="UTF-8">
                  <filterset>
                    <filter token="Type" value="Int"/>
                    <filter token="Box" value="Integer"/>
                    <filter token="type" value="int"/>
                    <filter token="bits" value="32"/>
                  </filterset>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.0</version>
        <executions>
          <execution>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${kernels}</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <createMissingPackageInfoClass>false</createMissingPackageInfoClass>
          <compilerArgs combine.children="append">
            <arg>-Xpkginfo:always</arg>
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- mvn -pl engine -Pjmh clean test-compile exec:exec -->
      <id>jmh</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.1</version>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>test</classpathScope>
              <arguments>
                <argument>-classpath</argument>
                <classpath/>
                <argument>org.openjdk.jmh.Main</argument>
              </arguments>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
