package org.neurosa.infra;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes that survive a power cut, and the space that is left for them. */
public final class Disk {
  /** With less, the broker's next write may fail, and it then ends the process. */
  private static final long RESERVE_BYTES = 16 << 20;

  private Disk() {}

  /** Returns the cause and the cure if the disk of an existing directory is all but full. */
  public static Optional<String> shortage(Path directory) {
    long free = directory.toFile().getUsableSpace();
    // A file system that does not report its size is not full for that.
    if (free >= RESERVE_BYTES || directory.toFile().getTotalSpace() == 0) {
      return Optional.empty();
    }
    return Optional.of(
        "the disk of %s is full (%d MB left). Free some space, and start again."
            .formatted(directory, free >> 20));
  }

  /** Gives a file its content, all or nothing. The draft's name is the file's with ".draft". */
  static void replace(Path file, String content) throws IOException {
    Path draft = Files.writeString(Path.of(file + ".draft"), content);
    force(draft);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    force(file.resolveSibling("."));
  }

  /** Returns once a file, or a directory's list of names, is on the disk. */
  static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    }
  }

  static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.toList();
    }
  }
}
