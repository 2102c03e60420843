package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the stable package to its list. {@code -Dneurosa.regenerate} adds new names to that. */
class ApiTest {
  /** Users read these, and never construct them, so they may gain components. */
  private static final List<Class<?>> OUTPUTS =
      List.of(
          Result.class,
          Snapshot.class,
          Snapshot.Contribution.class,
          Solution.class,
          Revision.class,
          Samples.class,
          Violation.class);

  private static final Path LIST = Path.of("src/test/resources/api.txt");

  @Test
  void theListHoldsExactlyThePublicNames() throws Exception {
    List<String> present = signatures();
    assertThat(present).as("names that users rely on").containsAll(Files.readAllLines(LIST));
    if (System.getProperty("neurosa.regenerate") != null) {
      Files.write(LIST, present);
    }
    assertThat(Files.readAllLines(LIST)).as("names that users may rely on").containsAll(present);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() throws Exception {
    assertThat(signatures()).isNotEmpty().noneMatch(line -> line.matches(".*\\bengine\\..*"));
  }

  private static List<String> signatures() throws Exception {
    try (Stream<Path> files = Files.list(Path.of("target/classes/org/neurosa"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches("[A-Z].*\\.class"))
          .map(ApiTest::load)
          .filter(type -> Modifier.isPublic(type.getModifiers()))
          .filter(type -> !type.getNestHost().isAnnotationPresent(Internal.class))
          .flatMap(ApiTest::members)
          .map(line -> line.replaceAll("public |final |org\\.neurosa\\.|java\\.(\\w+\\.)+", ""))
          .sorted()
          .toList();
    }
  }

  private static Class<?> load(String file) {
    try {
      return Class.forName("org.neurosa." + file.replace(".class", ""));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> !((AnnotatedElement) member).isAnnotationPresent(Internal.class))
        .filter(member -> !(member instanceof Constructor<?> && OUTPUTS.contains(type)))
        .filter(member -> !List.of("equals", "hashCode", "toString").contains(member.getName()))
        .map(
            member ->
                member instanceof Field field
                    ? field.toGenericString()
                    : ((Executable) member).toGenericString());
  }
}
