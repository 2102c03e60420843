package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.neurosa.InvalidInputException;

/**
 * Rewrites the binary files of NumPy and dimod in text formats of the same meaning, since a request
 * carries its problem as text. Other binary files are named, with a way to convert them.
 */
final class BinaryFiles {
  private static final String AS_MATRIX =
      " Load the matrix, and save it with numpy.save or scipy.io.mmwrite.";
  private static final String AS_BQM =
      " Only a binary quadratic model is read. Save one with bqm.to_file().";
  private static final Map<String, String> NOT_READ =
      Map.of(
          "DIMODCQM",
              "a constrained model of dimod."
                  + " Save it with dimod.lp.dump, or pass it to sample_cqm.",
          "DIMODDQM", "a discrete model of dimod. Pass it to sample_dqm.",
          "DIMODQM", "a quadratic model of dimod, which may have integers." + AS_BQM,
          "MATLAB 5.0 MAT", "a MATLAB file." + AS_MATRIX,
          "MATLAB 7.3 MAT", "a MATLAB file." + AS_MATRIX,
          "\u0089HDF\r\n", "an HDF5 file." + AS_MATRIX,
          "PAR1\u0015", "a Parquet file. Save the table as CSV.",
          "\u0080\u0004\u0095", "a Python pickle. Load it in Python, and save it as text.",
          "\u0080\u0005\u0095", "a Python pickle. Load it in Python, and save it as text.");

  private BinaryFiles() {}

  /** Returns any other content as it is. */
  static byte[] toText(String name, byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 64), ISO_8859_1);
    NOT_READ.forEach(
        (signature, advice) -> {
          if (head.startsWith(signature)) {
            throw error(name, "this is " + advice);
          }
        });
    if (head.startsWith("PK\3\4") && head.contains(".npy")) {
      throw error(name, "this is an .npz archive of NumPy or SciPy." + AS_MATRIX);
    }
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      if (head.startsWith(NpyFile.SIGNATURE)) {
        return NpyFile.toMatrixMarket(name, data).getBytes(UTF_8);
      }
      return head.startsWith(BqmFile.SIGNATURE)
          ? BqmFile.toJson(name, data).getBytes(UTF_8)
          : bytes;
    } catch (BufferUnderflowException e) {
      throw error(name, "the binary data is damaged or cut short. Copy or save the file again.");
    }
  }

  /** Takes the next bytes, and refuses a length that the file cannot hold before allocating it. */
  static byte[] take(ByteBuffer data, int length) {
    if (length < 0 || length > data.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    data.get(bytes);
    return bytes;
  }

  static InvalidInputException error(String name, String cause) {
    return new InvalidInputException(Quote.plain(name) + ":1: " + cause);
  }
}
