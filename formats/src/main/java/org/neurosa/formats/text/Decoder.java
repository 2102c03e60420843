package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Turns a file's bytes into UTF-8 without a byte order mark. Doing so twice changes nothing. */
final class Decoder {
  private static final int HEAD = 1024;
  private static final int BUFFER = 1 << 16;

  private Decoder() {}

  static byte[] toUtf8(String name, byte[] content) {
    byte[] bytes = startsWith(content, 0, 0x1F, 0x8B) ? unpack(name, content) : content;
    bytes = BinaryFiles.toText(name, bytes);
    refuseContainers(name, bytes);
    Charset wide = wideCharset(bytes);
    if (wide != null) {
      bytes = new String(bytes, wide).getBytes(UTF_8);
    }
    int start = 0;
    while (startsWith(bytes, start, 0xEF, 0xBB, 0xBF)) {
      start += 3;
    }
    bytes = start == 0 ? bytes : Arrays.copyOfRange(bytes, start, bytes.length);
    if (isBinary(bytes)) {
      throw BinaryFiles.error(name, "this is a binary file, not text. Save the problem as text.");
    }
    return withoutFence(isUtf8(bytes) ? bytes : fromWindows1252(bytes));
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

  private static @Nullable Charset wideCharset(byte[] bytes) {
    if (startsWith(bytes, 0, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    // Without a mark, UTF-16 shows by the zero in each ASCII character.
    int[] zeros = new int[2];
    int head = Math.min(bytes.length, HEAD);
    for (int i = 0; i < head; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (startsWith(bytes, 0, 0xFF, 0xFE) || (zeros[1] > head / 4 && zeros[0] <= head / 32)) {
      return UTF_16LE;
    }
    if (startsWith(bytes, 0, 0xFE, 0xFF) || (zeros[0] > head / 4 && zeros[1] <= head / 32)) {
      return UTF_16BE;
    }
    return null;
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

  private static boolean isUtf8(byte[] bytes) {
    int ascii = 0;
    while (ascii < bytes.length && bytes[ascii] >= 0) {
      ascii++;
    }
    var decoder = UTF_8.newDecoder();
    var in = ByteBuffer.wrap(bytes).position(ascii);
    var out = CharBuffer.allocate(4096);
    CoderResult result;
    do {
      result = decoder.decode(in, out.clear(), true);
    } while (result.isOverflow());
    return !result.isError();
  }

  /** The five bytes that Windows-1252 lacks keep their Latin-1 meaning, so labels stay distinct. */
  private static byte[] fromWindows1252(byte[] bytes) {
    char[] text = new String(bytes, Charset.forName("windows-1252")).toCharArray();
    for (int i = 0; i < text.length; i++) {
      if (text[i] == 0xFFFD) {
        text[i] = new String(bytes, i, 1, ISO_8859_1).charAt(0);
      }
    }
    return new String(text).getBytes(UTF_8);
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
