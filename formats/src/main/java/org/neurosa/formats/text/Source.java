package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Supplier;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.TooLargeException;

/** A file's text in UTF-8, and the name that messages give it. */
public final class Source {
  private static final int HEAD = 1 << 16;

  private final String name;
  private final byte[] bytes;

  /** Unpacks and decodes the content. A clean file is neither copied nor changed. */
  public Source(String name, byte[] content) {
    this.name = Quote.plain(name);
    this.bytes = Decoder.toUtf8(name, content);
  }

  public String name() {
    return name;
  }

  public byte[] bytes() {
    return bytes;
  }

  public String text(int from, int to) {
    return new String(bytes, from, to - from, UTF_8);
  }

  /** Returns the offset of the first byte that is not white space, or the length. */
  public int start() {
    int at = 0;
    while (at < bytes.length && bytes[at] >= 0 && bytes[at] <= ' ') {
      at++;
    }
    return at;
  }

  /** Returns enough of the text, from {@link #start}, to recognise a format by. */
  public String head() {
    int start = start();
    return text(start, start + Math.min(bytes.length - start, HEAD));
  }

  /** Returns whether the text opens as JSON does, perhaps after comments. */
  public boolean isJson() {
    String text = head();
    while (text.startsWith("//") && text.indexOf('\n') > 0) {
      text = text.substring(text.indexOf('\n')).stripLeading();
    }
    String next = text.isEmpty() ? "" : text.substring(1).stripLeading();
    return (text.startsWith("{") && (next.isEmpty() || "\"'}/".indexOf(next.charAt(0)) >= 0))
        || (text.startsWith("[") && (next.isEmpty() || "\"[]{".indexOf(next.charAt(0)) >= 0));
  }

  /** Returns the offset of the line break at or after {@code from}, or the length. */
  public int endOfLine(int from) {
    int at = from;
    while (at < bytes.length && bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    return at;
  }

  /** Returns the offset after the LF, CR or CRLF at {@code end}. */
  public int nextLine(int end) {
    boolean two = end + 1 < bytes.length && bytes[end] == '\r' && bytes[end + 1] == '\n';
    return end + (two ? 2 : 1);
  }

  /** Returns the number of the line that holds an offset. */
  public int lineAt(int offset) {
    int line = 1;
    for (int end = endOfLine(0); end < offset; end = endOfLine(nextLine(end))) {
      line++;
    }
    return line;
  }

  /** Returns the offset of a character of {@link #head}. */
  public int offsetInHead(int index) {
    return start() + head().substring(0, index).getBytes(UTF_8).length;
  }

  /** Returns the number of the line that holds a character of {@link #head}. */
  public int lineInHead(int index) {
    return lineAt(offsetInHead(index));
  }

  public void requireContent() {
    if (start() == bytes.length) {
      throw error(1, "the file is empty. Check that it was saved or copied whole.");
    }
  }

  public InvalidInputException error(int line, String cause) {
    return new InvalidInputException(place(line) + cause);
  }

  public TooLargeException tooLarge(int line, String cause) {
    return new TooLargeException(place(line) + cause);
  }

  private String place(int line) {
    return name + ":" + Math.max(1, line) + ": ";
  }

  /** Runs a check that knows nothing of files, and gives its error a place. */
  public void check(int line, String context, Runnable check) {
    try {
      check.run();
    } catch (InvalidInputException e) {
      throw placed(line, context, e);
    }
  }

  /** Makes a value that knows nothing of files, and gives its error a place. */
  public <T> T placing(int line, Supplier<T> maker) {
    try {
      return maker.get();
    } catch (InvalidInputException e) {
      throw placed(line, "", e);
    }
  }

  /** Gives a place to an error that knows nothing of files. */
  public InvalidInputException placed(int line, String context, InvalidInputException error) {
    String cause = context + Quote.message(error.message(Option::mention));
    return error instanceof TooLargeException ? tooLarge(line, cause) : error(line, cause);
  }
}
