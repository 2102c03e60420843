package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A square matrix that {@code numpy.save} wrote. */
final class NpyFile {
  static final String SIGNATURE = "\u0093NUMPY";

  private static final Pattern TYPE = Pattern.compile("'descr': '([<>|])(b1|[iu][1248]|f[48])'");
  private static final Pattern SQUARE = Pattern.compile("'shape': \\((\\d{1,9})L?, \\1L?\\)");

  private NpyFile() {}

  static String toMatrixMarket(String name, ByteBuffer data) {
    int version = BinaryFiles.take(data, SIGNATURE.length() + 2)[SIGNATURE.length()];
    int length = version == 1 ? Short.toUnsignedInt(data.getShort()) : data.getInt();
    String header = new String(BinaryFiles.take(data, length), ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    if (!type.find()) {
      throw BinaryFiles.error(
          name, "this NumPy array does not hold plain numbers. Save array.astype(float).");
    }
    Matcher square = SQUARE.matcher(header);
    if (!square.find()) {
      throw BinaryFiles.error(
          name, "this NumPy array is not a square matrix. Save a list with numpy.savetxt.");
    }
    int n = Integer.parseInt(square.group(1));
    String code = type.group(2);
    if ((long) n * n * (code.charAt(1) - '0') != data.remaining()) {
      throw new BufferUnderflowException();
    }
    data.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    return entries(name, data, n, code, header.contains("'fortran_order': True"));
  }

  private static String entries(
      String name, ByteBuffer data, int n, String code, boolean byColumns) {
    var text = new StringBuilder();
    long entries = 0;
    for (int outer = 1; outer <= n; outer++) {
      for (int inner = 1; inner <= n; inner++) {
        int row = byColumns ? inner : outer;
        int column = byColumns ? outer : inner;
        double value = next(data, code);
        if (!Double.isFinite(value)) {
          throw BinaryFiles.error(
              name,
              "the array holds %s at [%s, %s]. Replace it with a finite number."
                  .formatted(value, row - 1, column - 1));
        }
        if (value != 0) {
          text.append(row).append(' ').append(column).append(' ').append(value).append('\n');
          entries++;
        }
      }
      FileLimits.checkBytes(name, text.length(), "the matrix as text");
    }
    String banner = "%%MatrixMarket matrix coordinate real general\n";
    return text.insert(0, banner + n + " " + n + " " + entries + "\n").toString();
  }

  private static double next(ByteBuffer data, String code) {
    return switch (code) {
      case "f8" -> data.getDouble();
      case "f4" -> data.getFloat();
      case "i8" -> (double) data.getLong();
      case "i4" -> data.getInt();
      case "i2" -> data.getShort();
      case "i1" -> data.get();
      case "u8" -> Double.parseDouble(Long.toUnsignedString(data.getLong()));
      case "u4" -> (double) Integer.toUnsignedLong(data.getInt());
      case "u2" -> Short.toUnsignedInt(data.getShort());
      default -> Byte.toUnsignedInt(data.get());
    };
  }
}
