package org.neurosa.infra;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.flink.util.FileUtils;

/**
 * The checkpoints of a data directory, and the choice of the one to start from. Flink writes them
 * as {@code JOB/chk-N}, and numbers on from a restored one. Each gets a {@link Seal} beside it.
 */
final class Checkpoints {
  /** One to start from, and one to fall back on. */
  static final int KEPT = 2;

  private static final String SEAL = ".seal";

  private final Path root;

  /**
   * Where a job starts.
   *
   * @param checkpoint none for the start of the requests topic
   * @param warnings say what was passed over, and why
   */
  record Start(Optional<Path> checkpoint, List<String> warnings) {}

  Checkpoints(Path root) {
    this.root = root;
  }

  /**
   * Chooses the newest checkpoint that is whole and not ahead of the log, and deletes later ones.
   *
   * @param firstRequest the first offset that retention has left in the requests topic
   * @throws IllegalStateException if falling back could lose a run. Nothing is then deleted.
   */
  Start choose(LogEnds log, long firstRequest) throws IOException {
    Files.createDirectories(root);
    var faults = new ArrayList<String>();
    long lastSealed = -1;
    boolean cutBack = false;
    for (Path file : newestFirst(SEAL)) {
      Seal seal = Seal.read(file).orElse(null);
      if (seal == null) {
        continue;
      }
      Path checkpoint = checkpointOf(file);
      lastSealed = Math.max(lastSealed, number(checkpoint));
      cutBack |= !log.reaches(seal.ends());
      Optional<String> fault = aheadOfLog(seal.ends(), log);
      fault = fault.isPresent() ? fault : seal.damage(checkpoint);
      if (fault.isEmpty()) {
        return start(Optional.of(checkpoint), faults, firstRequest <= seal.ends().requests());
      }
      faults.add("the checkpoint " + checkpoint + " cannot be used: " + fault.get() + ".");
    }
    // Version 0.1.0 sealed nothing, and a very short interval lets Flink outrun the seals.
    Optional<Path> unsealed = newest();
    if (!cutBack && unsealed.isPresent() && number(unsealed.get()) > lastSealed) {
      return start(unsealed, List.of(), true);
    }
    return start(Optional.empty(), faults, firstRequest == 0);
  }

  /** A job that was ahead of the log would skip requests, and never give the lost answers again. */
  private static Optional<String> aheadOfLog(LogEnds checkpoint, LogEnds log) {
    if (log.reaches(checkpoint)) {
      return Optional.empty();
    }
    return Optional.of(
        log.requests() < checkpoint.requests()
            ? "Kafka has lost its latest requests, which have to be sent again"
            : "Kafka has lost its latest answers, which will be given again");
  }

  private Start start(Optional<Path> chosen, List<String> faults, boolean logSuffices)
      throws IOException {
    var warnings = new ArrayList<>(faults);
    if (!faults.isEmpty()) {
      if (!logSuffices) {
        throw new IllegalStateException(
            ("%s Kafka no longer holds every request that a start without it needs. Restore a"
                    + " backup, or delete %s, which gives up the open runs whose requests are gone.")
                .formatted(faults.get(0), root));
      }
      warnings.add(
          chosen
              .map(older -> "the runs go on from the checkpoint " + older + ".")
              .orElse("the unanswered requests start again."));
    }
    long last = chosen.map(Checkpoints::number).orElse(-1L);
    for (Path entry : newestFirst("(" + SEAL + ")?")) {
      if (number(entry) > last) {
        FileUtils.deleteFileOrDirectory(entry.toFile());
      }
    }
    List<Path> kept = complete();
    for (Path job : Disk.list(root)) {
      if (kept.stream().noneMatch(checkpoint -> checkpoint.startsWith(job))) {
        FileUtils.deleteFileOrDirectory(job.toFile());
      }
    }
    return new Start(chosen, warnings);
  }

  /** Seals the newest checkpoint if it is this job's and has no seal, and deletes surplus ones. */
  void seal(String job, Supplier<LogEnds> log) throws IOException {
    List<Path> all = complete();
    if (all.isEmpty() || !all.get(0).startsWith(root.resolve(job))) {
      return;
    }
    Path file = Path.of(all.get(0) + SEAL);
    if (!Files.exists(file)) {
      Seal.of(all.get(0), log.get()).write(file);
      Disk.force(root);
      long oldestKept = number(all.get(Math.min(KEPT, all.size()) - 1));
      for (Path entry : newestFirst("(" + SEAL + ")?")) {
        if (number(entry) < oldestKept) {
          FileUtils.deleteFileOrDirectory(entry.toFile());
        }
      }
    }
  }

  Optional<Path> newest() throws IOException {
    return complete().stream().findFirst();
  }

  /** Flink renames a checkpoint's metadata into place once all else is written. */
  private List<Path> complete() throws IOException {
    return newestFirst("").stream().filter(c -> Files.exists(c.resolve("_metadata"))).toList();
  }

  private List<Path> newestFirst(String ending) throws IOException {
    var found = new ArrayList<Path>();
    for (Path job : Disk.list(root)) {
      if (Files.isDirectory(job)) {
        found.addAll(Disk.list(job));
      }
    }
    found.removeIf(entry -> !entry.getFileName().toString().matches("chk-\\d{1,18}" + ending));
    found.sort(Comparator.comparingLong(Checkpoints::number).reversed());
    return found;
  }

  private static Path checkpointOf(Path seal) {
    return seal.resolveSibling("chk-" + number(seal));
  }

  private static long number(Path entry) {
    return Long.parseLong(entry.getFileName().toString().replaceAll("\\D", ""));
  }
}
