package org.neurosa.infra;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.zip.CRC32C;

/**
 * Says that a checkpoint is on the disk, what its files hold, and how much of the log it relies on.
 *
 * @param ends of the topics, read after the checkpoint was complete
 * @param files each file's length and checksum, by name
 */
record Seal(LogEnds ends, Map<String, String> files) {
  private static final String VERSION = "1";
  private static final String FILE = "file.";
  private static final int BUFFER_BYTES = 1 << 16;

  /** Forces a checkpoint to the disk, which Flink leaves to the operating system. */
  static Seal of(Path checkpoint, LogEnds ends) throws IOException {
    var files = new HashMap<String, String>();
    for (Path file : Disk.list(checkpoint)) {
      Disk.force(file);
      files.put(file.getFileName().toString(), digest(file));
    }
    Disk.force(checkpoint);
    return new Seal(ends, files);
  }

  /** Returns nothing for a file that is no seal of this version. */
  static Optional<Seal> read(Path file) throws IOException {
    var properties = new Properties();
    try (Reader in = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
      properties.load(in);
      if (!VERSION.equals(properties.getProperty("version"))) {
        return Optional.empty();
      }
      var files = new HashMap<String, String>();
      for (String key : properties.stringPropertyNames()) {
        if (key.startsWith(FILE)) {
          files.put(key.substring(FILE.length()), properties.getProperty(key));
        }
      }
      var ends =
          new LogEnds(
              Long.parseLong(properties.getProperty("requests")),
              Long.parseLong(properties.getProperty("results")),
              Long.parseLong(properties.getProperty("rejected")));
      return Optional.of(new Seal(ends, files));
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  void write(Path file) throws IOException {
    var properties = new Properties();
    properties.put("version", VERSION);
    properties.put("requests", Long.toString(ends.requests()));
    properties.put("results", Long.toString(ends.results()));
    properties.put("rejected", Long.toString(ends.rejected()));
    files.forEach((name, digest) -> properties.put(FILE + name, digest));
    var text = new StringWriter();
    properties.store(text, null);
    Disk.replace(file, text.toString());
  }

  /** Returns how a checkpoint differs from what was sealed, if it does. */
  Optional<String> damage(Path checkpoint) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      try {
        if (!digest(checkpoint.resolve(file.getKey())).equals(file.getValue())) {
          return Optional.of("its file " + file.getKey() + " is cut short or damaged");
        }
      } catch (NoSuchFileException e) {
        return Optional.of("its file " + file.getKey() + " is missing");
      }
    }
    return Optional.empty();
  }

  private static String digest(Path file) throws IOException {
    var checksum = new CRC32C();
    try (FileChannel in = FileChannel.open(file)) {
      for (var buffer = ByteBuffer.allocate(BUFFER_BYTES); in.read(buffer) >= 0; buffer.clear()) {
        checksum.update(buffer.flip());
      }
      return in.position() + " " + Long.toHexString(checksum.getValue());
    }
  }
}
