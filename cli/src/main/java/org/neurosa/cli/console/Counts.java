package org.neurosa.cli.console;

import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a large whole number, also when it is written as {@code 1e8} or {@code 100_000}. */
public final class Counts implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      return new BigDecimal(text.replace("_", "")).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new TypeConversionException(
          "'" + text + "' is not a whole number below 9e18, such as 5000 or 1e8.");
    }
  }
}
