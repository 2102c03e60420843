package org.neurosa.cli.batch;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.cli.console.Failures;

/**
 * What became of one file.
 *
 * @param id of its run on a service, or empty
 * @param error why it has no answer, or empty
 */
public record Row(Path file, String id, @Nullable Result result, String error, int status) {
  public static Row solved(Path file, String id, Result result) {
    return result.stopReason() == StopReason.FAILED
        ? new Row(file, id, null, "the run failed: " + result.message(), Failures.FAILED)
        : new Row(file, id, result, "", Failures.exitStatus(result.status()));
  }

  /** Makes one of a run whose answer is still due. */
  public static Row sent(Path file, String id) {
    return new Row(file, id, null, "", 0);
  }

  static Row failed(Path file, Throwable failure) {
    var message = new StringWriter();
    int status = Failures.report(failure, new PrintWriter(message));
    String error = message.toString().strip();
    return new Row(
        file,
        "",
        null,
        error.substring(
            error.lastIndexOf("error: ", error.lastIndexOf('\n') + 1) + "error: ".length()),
        status);
  }
}
