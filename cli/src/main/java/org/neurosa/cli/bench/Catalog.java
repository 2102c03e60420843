package org.neurosa.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.formats.ProblemText;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Rows;
import org.neurosa.formats.text.Source;
import org.neurosa.formats.text.Table;

/** The problems of a folder, as its table of best-known values lists them. */
public final class Catalog {
  private static final List<String> TABLES = List.of("best-known.csv", "targets.csv");

  private final Path folder;
  private final List<String> files;

  public Catalog(Path folder) {
    this.folder = folder;
    try (Stream<Path> all = Files.list(folder)) {
      files =
          all.filter(Files::isRegularFile).map(f -> f.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw new InvalidInputException(folder + " is not a directory that can be read.", e);
    }
  }

  /** Lists the table's instances that {@code only} names; all of them if it is empty. */
  List<Instance> listed(List<String> only) {
    if (table().isEmpty()) {
      throw new InvalidInputException(
          folder + " has no best-known.csv. Add one with the columns instance and best_known.");
    }
    return instances(only);
  }

  /** As {@link #listed}, but a folder with no table offers all of its files. */
  public List<Instance> instances(List<String> only) {
    List<Instance> all = all();
    for (String pattern : only) {
      if (all.stream().noneMatch(named(pattern))) {
        throw new InvalidInputException(
            "--only names " + Quote.of(pattern) + ", but " + folder + " lists no such instance.");
      }
    }
    List<Instance> chosen =
        all.stream()
            .filter(i -> only.isEmpty() || only.stream().anyMatch(p -> named(p).test(i)))
            .toList();
    for (Instance instance : chosen) {
      if (!Files.isRegularFile(instance.file())) {
        throw new InvalidInputException(
            "%s lists %s, but holds no single file of that name. Add it, or choose others with --only."
                .formatted(folder, Quote.of(instance.name())));
      }
    }
    if (chosen.isEmpty()) {
      throw new InvalidInputException(folder + " has no instance. Add problem files to it.");
    }
    return chosen;
  }

  /** Returns a file, with its best-known value if a table beside it has that. */
  public static Instance entry(Path file) {
    Path folder = file.resolveSibling("");
    boolean tabled = TABLES.stream().map(folder::resolve).anyMatch(Files::isRegularFile);
    List<Instance> listed = tabled ? new Catalog(folder).all() : List.of();
    return listed.stream()
        .filter(instance -> instance.file().equals(file))
        .findFirst()
        .orElse(unlisted(file));
  }

  private List<Instance> all() {
    Stream<Path> visible = files.stream().filter(f -> !f.startsWith(".")).map(folder::resolve);
    return table().map(this::read).orElseGet(() -> visible.map(Catalog::unlisted).toList());
  }

  private static Instance unlisted(Path file) {
    return new Instance(file.getFileName().toString(), file, Double.NaN, null, null, null);
  }

  private static Predicate<Instance> named(String pattern) {
    String regex = Pattern.quote(pattern).replace("*", "\\E.*\\Q");
    return i -> i.name().matches(regex) || i.file().getFileName().toString().matches(regex);
  }

  private Optional<Path> table() {
    return TABLES.stream().filter(files::contains).findFirst().map(folder::resolve);
  }

  private List<Instance> read(Path table) {
    var source = new Source(table.toString(), ProblemText.load(table));
    source.requireContent();
    Rows rows = new Table(source).rows(0);
    List<String> header = List.of();
    while (!header.contains("bestknown")) {
      if (!rows.next()) {
        throw source.error(
            1, "no column is called best_known. Add the header instance,best_known.");
      }
      header = IntStream.range(0, rows.size()).mapToObj(cell -> key(rows.text(cell))).toList();
    }
    int value = header.indexOf("bestknown");
    var instances = new ArrayList<Instance>();
    while (rows.next()) {
      double bestKnown =
          key(rows.text(value)).matches("|infeasible") ? Double.NaN : rows.value(value);
      String kind = header.contains("problem") ? rows.text(header.indexOf("problem")) : "";
      ProblemKind problem =
          kind.isEmpty() ? null : source.placing(rows.line(), () -> ProblemKind.named(kind));
      int most = header.indexOf("groups");
      Integer groups =
          most < 0 || rows.text(most).isEmpty()
              ? null
              : (int) Math.min(Integer.MAX_VALUE, rows.natural(most, "the number of groups"));
      Sense sense = header.contains("sense") ? sense(rows, header.indexOf("sense")) : null;
      if (header.contains("instance")) {
        String name = rows.text(header.indexOf("instance"));
        if (name.isEmpty() || instances.stream().anyMatch(other -> other.name().equals(name))) {
          throw rows.error("every row needs an instance of its own. Name one, or drop the row.");
        }
        instances.add(new Instance(name, resolve(name), bestKnown, sense, problem, groups));
      } else {
        // NeuroBench lists its generator's parameters, of which file names are made.
        String parameters =
            String.join("_", IntStream.range(0, value).mapToObj(rows::text).toList());
        files.stream()
            .filter(file -> file.matches("(.*_)?" + Pattern.quote(parameters) + "\\.\\D*"))
            .forEach(
                f ->
                    instances.add(
                        new Instance(f, folder.resolve(f), bestKnown, sense, problem, groups)));
      }
    }
    return instances;
  }

  private static String key(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[-_\\h]", "");
  }

  private static @Nullable Sense sense(Rows rows, int cell) {
    String text = key(rows.text(cell));
    if (!text.matches("|(min|max)(imi[sz]e|imum)?")) {
      throw rows.error(
          "the sense must be min or max, but it is " + Quote.of(rows.text(cell)) + ".");
    }
    return text.isEmpty() ? null : text.startsWith("max") ? Sense.MAX : Sense.MIN;
  }

  /** A table may leave out the extension. */
  private Path resolve(String name) {
    List<String> extended = files.stream().filter(file -> file.startsWith(name + ".")).toList();
    return folder.resolve(files.contains(name) || extended.size() != 1 ? name : extended.get(0));
  }
}
