package org.neurosa.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.NodeList;

/** The rules of docs/architecture.md. The compiler holds code to what its module's pom allows. */
@Order(1)
class ModulesTest {
  private static final Map<List<String>, JavaClasses> IMPORTED = new HashMap<>();

  private static final Map<String, List<String>> USES =
      Map.of(
          "highs",
          List.of(),
          "engine",
          List.of("highs"),
          "formats",
          List.of("engine"),
          "schemas",
          List.of(),
          "connectors",
          List.of("schemas", "engine"),
          "jobs",
          List.of("connectors", "formats"),
          "infra",
          List.of("jobs"),
          "monitor",
          List.of("connectors", "formats"),
          "cli",
          List.of("infra", "monitor"));
  private static final String SHIPPED = "/project/dependencies/dependency[not(scope='test')]";

  @Test
  void eachModuleDependsOnTheModulesThatTheDesignLists() throws Exception {
    assertThat(select(".", "/project/modules/module")).hasSameElementsAs(USES.keySet());
    for (var module : USES.entrySet()) {
      assertThat(select(module.getKey(), SHIPPED + "[groupId='org.neurosa']/artifactId"))
          .as(module.getKey())
          .map(artifact -> artifact.replace("neurosa-", ""))
          .hasSameElementsAs(module.getValue());
    }
  }

  @Test
  void theEngineBringsNoLibraryToItsUsersButWhatCallsHighs() throws Exception {
    assertThat(select("engine", SHIPPED + "/artifactId")).containsExactly("neurosa-highs");
    assertThat(select("highs", SHIPPED + "/artifactId")).containsExactly("jna");
    assertThat(select(".", SHIPPED + "/artifactId")).containsExactly("jspecify");
  }

  @ParameterizedTest
  @CsvSource({
    "engine, com.sun.jna.. org.apache.. java.net.. java.nio.file..",
    "formats, org.apache.flink.. org.apache.kafka.. org.apache.avro..",
    "schemas, org.apache.flink.. org.apache.kafka..",
    "monitor, org.apache.flink.. org.neurosa.connectors.flink..",
  })
  void aModuleKeepsAwayFromWhatIsNotItsJob(String module, String packages) {
    JavaClasses classes = classesOf(List.of(module));
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages.split(" ", -1))
        .check(classes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "highs",
        "engine",
        "formats",
        "schemas",
        "connectors",
        "jobs",
        "infra",
        "monitor",
        "cli"
      })
  void packagesFormNoCycles(String module) {
    slices().matching("org.(**)").should().beFreeOfCycles().check(classesOf(List.of(module)));
  }

  @Test
  void eachPackageOfTheEngineUsesOnlyThoseBeforeIt() {
    List<String> order =
        List.of(
            "spelling",
            "terms",
            "storage",
            "reading",
            "ising",
            "annealer",
            "kernel",
            "network",
            "formulation",
            "sampling",
            "strategy",
            "exact",
            "mapping",
            "run",
            "standing");
    JavaClasses engine = classesOf(List.of("engine"));
    for (int i = 0; i < order.size() - 1; i++) {
      String[] later = order.stream().skip(i + 1).map(ModulesTest::inEngine).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(inEngine(order.get(i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(engine);
    }
    noClasses()
        .that()
        .resideInAPackage(inEngine("strategy"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(inEngine("formulation"))
        .check(engine);
  }

  private static String inEngine(String name) {
    return "org.neurosa.engine." + name + "..";
  }

  private static JavaClasses classesOf(Collection<String> modules) {
    return IMPORTED.computeIfAbsent(
        List.copyOf(modules),
        names ->
            new ClassFileImporter()
                .importPaths(
                    names.stream().map(m -> root().resolve(m).resolve("target/classes")).toList()));
  }

  private static List<String> select(String module, String path) throws Exception {
    var pom = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    var document = pom.parse(root().resolve(module).resolve("pom.xml").toFile());
    var xpath = XPathFactory.newInstance().newXPath();
    var nodes = (NodeList) xpath.evaluate(path, document, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  private static Path root() {
    return Path.of(System.getProperty("neurosa.root"));
  }
}
