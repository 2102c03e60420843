package org.neurosa.cli.console;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a number of bytes. Its units are powers of 1,024, as they are in Flink. */
public final class Sizes implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    Matcher parts =
        Pattern.compile("(\\d+(?:\\.\\d+)?) *(?:([kmgt])i?)?(?:b|bytes)?")
            .matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new TypeConversionException("'" + text + "' is not a size, such as 128kb or 1.5gb.");
    }
    int power = parts.group(2) == null ? 0 : 1 + "kmgt".indexOf(parts.group(2));
    return (long) Math.scalb(Double.parseDouble(parts.group(1)), 10 * power);
  }
}
