package org.neurosa.infra;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.util.FileUtils;
import org.neurosa.InvalidInputException;

/**
 * Where one embedded pipeline keeps its records and checkpoints. One process holds it at a time.
 */
public final class DataDirectory implements AutoCloseable {
  private static final String VERSION = "neurosa data directory, version 1";
  private static final String LABEL = "VERSION";
  private static final String DRAFT = "VERSION.draft";
  private static final String LOCK = "lock";

  private final Path root;
  private final FileChannel lock;

  private DataDirectory(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /**
   * Takes a directory, and makes it if it is missing.
   *
   * @param pipeline says whose topics the checkpoints belong to. They fit no others.
   */
  public static DataDirectory open(Path directory, String pipeline) {
    Path root = directory.toAbsolutePath().normalize();
    if (root.toString().matches(".*[,:].*")) {
      throw new InvalidInputException(
          root + ": Kafka and Flink cannot use a path with a comma or colon. Choose another.");
    }
    try {
      Files.createDirectories(root);
      refuseForeignFiles(root);
      var opened = new DataDirectory(root, lock(root));
      try {
        opened.checkLabel(pipeline);
        FileUtils.deleteDirectory(opened.scratch().toFile());
        opened.requireSpace();
        Files.createDirectory(opened.scratch());
      } catch (IOException | RuntimeException e) {
        opened.close();
        throw e;
      }
      return opened;
    } catch (IOException e) {
      Optional<String> shortage = Disk.shortage(root);
      if (shortage.isPresent()) {
        throw new IllegalStateException(shortage.get(), e);
      }
      throw new InvalidInputException(
          root + " is not a directory that can be written. Choose another --data-dir.", e);
    }
  }

  public Path root() {
    return root;
  }

  public Path kafka() {
    return root.resolve("kafka");
  }

  public Path checkpoints() {
    return root.resolve("checkpoints");
  }

  /**
   * Returns a directory for temporary files. It is emptied at each start, so a crash leaks none.
   */
  public Path scratch() {
    return root.resolve("tmp");
  }

  /** Fails, with the cause and the cure, if the disk is all but full. */
  void requireSpace() {
    Disk.shortage(root)
        .ifPresent(
            message -> {
              throw new IllegalStateException(message);
            });
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** We delete things in the directory, so it has to be ours or empty. */
  private static void refuseForeignFiles(Path root) throws IOException {
    Set<String> harmless = Set.of(LOCK, DRAFT, "lost+found");
    if (!Files.exists(root.resolve(LABEL))
        && !Disk.list(root).stream().allMatch(p -> harmless.contains(p.getFileName().toString()))) {
      throw new InvalidInputException(
          root + " holds other files. Give --data-dir a new or empty directory.");
    }
  }

  /** The system frees the lock when its process ends, however it ends. */
  private static FileChannel lock(Path root) throws IOException {
    var channel =
        FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean taken;
    try {
      taken = channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      taken = false;
    }
    if (!taken) {
      channel.close();
      throw new IllegalStateException(
          root + " is in use by another 'neurosa up'. Stop that, or pass another --data-dir.");
    }
    return channel;
  }

  private void checkLabel(String pipeline) throws IOException {
    Path label = root.resolve(LABEL);
    if (!Files.exists(label)) {
      Disk.replace(label, VERSION + "\n" + pipeline + "\n");
    }
    List<String> lines = Files.readAllLines(label);
    if (lines.size() < 2 || !lines.get(0).equals(VERSION)) {
      throw new InvalidInputException(
          "%s is not a %s. Use the release that made it, or another --data-dir."
              .formatted(root, VERSION));
    }
    if (!lines.get(1).equals(pipeline)) {
      throw new InvalidInputException(
          ("%s belongs to %s, not to %s. Use another --data-dir. If the same Kafka has a new"
                  + " address, change it in %s.")
              .formatted(root, lines.get(1), pipeline, label));
    }
  }
}
