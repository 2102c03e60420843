package org.neurosa.jobs.operators;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Files beside a job's checkpoints, each with a block of state that several of them share. A block
 * gets its file in the background when a second checkpoint holds it, and loses it when no retained
 * checkpoint can name it any more.
 */
final class BlockFiles {
  private static final String FOLDER = "standing";

  /** A smaller block costs a checkpoint less than a file costs the file system. */
  private static final int LEAST_BYTES = 4096;

  private final Path root;
  private final String job;
  private final int retained;
  private final Executor background;

  /** The blocks of the checkpoint that is being taken, and of the one before. */
  private IdentityHashMap<Object, Block> blocks = new IdentityHashMap<>();

  private IdentityHashMap<Object, Block> earlier = new IdentityHashMap<>();

  /** The files that each checkpoint needs, from the oldest that Flink may still retain. */
  private final TreeMap<Long, Set<String>> needs = new TreeMap<>();

  private final ArrayDeque<Long> completed = new ArrayDeque<>();
  private @Nullable Set<String> lastKept;

  private static final class Block {
    /** Empty until its file has been asked for. */
    String name = "";

    /** Empty until that file is whole on the disk. */
    volatile String reference = "";
  }

  /**
   * Takes the directory of all checkpoints, and the name of this job's folder in it.
   *
   * @param retained how many checkpoints Flink keeps
   */
  BlockFiles(Path root, String job, int retained, Executor background) {
    this.root = root;
    this.job = job;
    this.retained = retained;
    this.background = background;
  }

  /** Begins a checkpoint. */
  void begin(long checkpoint) {
    earlier = blocks;
    blocks = new IdentityHashMap<>();
    needs.put(checkpoint, new HashSet<>());
  }

  /**
   * Returns what {@link #read} takes, or the empty string if the checkpoint has to hold the block.
   *
   * @param identity is the same object for as long as the bytes are the same
   */
  String find(Object identity, Supplier<byte[]> bytes) {
    Block known = earlier.get(identity);
    Block block = known == null ? new Block() : known;
    blocks.put(identity, block);
    if (known != null && block.name.isEmpty()) {
      block.name = UUID.randomUUID().toString();
      background.execute(() -> write(block, bytes.get()));
    }
    if (!block.name.isEmpty()) {
      needs.lastEntry().getValue().add(block.name);
    }
    return block.reference;
  }

  private Path folder(Path under, String ofJob) {
    return new Path(new Path(under, ofJob), FOLDER);
  }

  private void write(Block block, byte[] bytes) {
    if (bytes.length < LEAST_BYTES) {
      return;
    }
    var file = new Path(folder(root, job), block.name);
    try {
      try (FSDataOutputStream out =
          file.getFileSystem().create(file, FileSystem.WriteMode.NO_OVERWRITE)) {
        out.write(bytes);
        out.sync();
      }
      block.reference = String.join("\n", root.toString(), job, block.name, checksum(bytes));
    } catch (IOException | RuntimeException e) {
      LoggerFactory.getLogger(BlockFiles.class)
          .warn("{} was not written, so each checkpoint holds its content.", file, e);
    }
  }

  /** Looks in the present directory first, since that may have been moved or copied as a whole. */
  byte[] read(String reference) throws IOException {
    String[] parts = reference.split("\n", -1);
    var file = new Path(folder(root, parts[1]), parts[2]);
    if (!file.getFileSystem().exists(file)) {
      file = new Path(folder(new Path(parts[0]), parts[1]), parts[2]);
    }
    try (InputStream in = file.getFileSystem().open(file)) {
      byte[] bytes = in.readAllBytes();
      if (!checksum(bytes).equals(parts[3])) {
        throw new IOException("its file " + file + " is cut short or damaged");
      }
      return bytes;
    }
  }

  private static String checksum(byte[] bytes) {
    var sum = new CRC32C();
    sum.update(bytes);
    return Long.toHexString(sum.getValue());
  }

  /**
   * Deletes the files that no checkpoint needs. It waits until all retained checkpoints are this
   * attempt's, since it does not know what those of an earlier one need.
   */
  void completed(long checkpoint) {
    if (!needs.containsKey(checkpoint)) {
      return;
    }
    completed.add(checkpoint);
    if (completed.size() <= retained) {
      return;
    }
    needs.headMap(completed.remove()).clear();
    Set<String> kept = needs.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    Path folder = folder(root, job);
    try {
      if (!kept.equals(lastKept) && folder.getFileSystem().exists(folder)) {
        for (FileStatus file : folder.getFileSystem().listStatus(folder)) {
          if (!kept.contains(file.getPath().getName())) {
            folder.getFileSystem().delete(file.getPath(), false);
          }
        }
      }
      lastKept = kept;
    } catch (IOException e) {
      LoggerFactory.getLogger(BlockFiles.class).warn("{} was not tidied.", folder, e);
    }
  }
}
