package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sigpwned.chardet4j.com.ibm.icu.text.CharsetDetector;
import com.sigpwned.chardet4j.com.ibm.icu.text.CharsetMatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Turns a file's bytes into UTF-8 without a byte order mark. Doing so twice changes nothing. */
final class Decoder {
  private static final int HEAD = 1024;
  private static final int BUFFER = 1 << 16;

  /** Up to this confidence, the detector has seen no evidence, or invalid sequences. */
  private static final int GUESS = 25;

  private static final Pattern MARKS = Pattern.compile("^\uFEFF++");

  private Decoder() {}

  static byte[] toUtf8(String name, byte[] content) {
    byte[] bytes = startsWith(content, 0, 0x1F, 0x8B) ? unpack(name, content) : content;
    bytes = BinaryFiles.toText(name, bytes);
    refuseContainers(name, bytes);
    bytes = isAscii(bytes) ? bytes : decode(bytes).getBytes(UTF_8);
    if (isBinary(bytes)) {
      throw BinaryFiles.error(name, "this is a binary file, not text. Save the problem as text.");
    }
    return withoutFence(bytes);
  }

  /** Blanks the lines of a Markdown code fence, which come along when a file is copied. */
  private static byte[] withoutFence(byte[] bytes) {
    if (!startsWith(bytes, 0, '`', '`', '`')) {
      return bytes;
    }
    byte[] text = bytes.clone();
    boolean fence = true;
    for (int at = 0; at < text.length; at++) {
      if (text[at] == '\n' || text[at] == '\r') {
        fence = startsWith(text, at + 1, '`', '`', '`');
      } else if (fence) {
        text[at] = ' ';
      }
    }
    return text;
  }

  /** Measures first, so that a file that unpacks past the limit takes no memory. */
  private static byte[] unpack(String name, byte[] packed) {
    try {
      long size = 0;
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed), BUFFER)) {
        byte[] scratch = new byte[BUFFER];
        for (int read = in.read(scratch); read >= 0; read = in.read(scratch)) {
          size += read;
          FileLimits.checkBytes(name, size, "the unpacked size");
        }
      }
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed), BUFFER)) {
        byte[] bytes = new byte[(int) size];
        in.readNBytes(bytes, 0, bytes.length);
        return bytes;
      }
    } catch (IOException e) {
      throw BinaryFiles.error(
          name, "the gzip data is damaged or cut short. Copy or pack the file again.");
    }
  }

  private static void refuseContainers(String name, byte[] bytes) {
    if (startsWith(bytes, 0, 'P', 'K', 3, 4) || startsWith(bytes, 0, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw BinaryFiles.error(
          name, "this is a zip archive or a workbook. Unpack it, or save it as CSV.");
    }
    if (startsWith(bytes, 0, "version https://git-lfs".chars().toArray())) {
      throw BinaryFiles.error(
          name, "this is a Git LFS pointer. Fetch the file itself with 'git lfs pull'.");
    }
    if (startsWith(bytes, 0, 0x1F, 0x8B)
        || (startsWith(bytes, 0, 'B', 'Z', 'h') && startsWith(bytes, 4, '1', 'A', 'Y'))
        || startsWith(bytes, 0, 0xFD, '7', 'z', 'X', 'Z')
        || startsWith(bytes, 0, 0x28, 0xB5, 0x2F, 0xFD)
        || startsWith(bytes, 257, 'u', 's', 't', 'a', 'r', 0)) {
      throw BinaryFiles.error(
          name, "this is an archive other than one gzipped file. Unpack it first.");
    }
  }

  /** Most files are ASCII, and a large one should not be copied. */
  private static boolean isAscii(byte[] bytes) {
    for (byte b : bytes) {
      if (b <= 0) {
        return false;
      }
    }
    return true;
  }

  /** Only Unicode is detected: a file of numbers has too few letters to tell code pages apart. */
  private static String decode(byte[] bytes) {
    String charset =
        Arrays.stream(new CharsetDetector().setText(bytes).detectAll())
            .filter(match -> match.getName().startsWith("UTF") && match.getConfidence() > GUESS)
            .map(CharsetMatch::getName)
            .findFirst()
            .orElse("windows-1252");
    String text = new String(bytes, Charset.forName(charset));
    // Java's Windows-1252 lacks five bytes, and labels that differ only in those must stay apart.
    boolean lossy = !charset.startsWith("UTF") && text.contains("\uFFFD");
    return MARKS.matcher(lossy ? new String(bytes, ISO_8859_1) : text).replaceFirst("");
  }

  /** Text may hold a stray control character; in other data, one byte in ten is one. */
  private static boolean isBinary(byte[] bytes) {
    int head = Math.min(bytes.length, HEAD);
    int controls = 0;
    for (int i = 0; i < head; i++) {
      int b = bytes[i];
      controls += b >= 0 && b < ' ' && (b < '\t' || b > '\r') && b != 0x1B ? 1 : 0;
    }
    return controls > 2 + head / 40;
  }

  private static boolean startsWith(byte[] bytes, int offset, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (offset + i >= bytes.length || bytes[offset + i] != (byte) mark[i]) {
        return false;
      }
    }
    return true;
  }
}
