package org.neurosa.jobs.loop;

import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.connectors.records.Command;

/**
 * Tells the {@link RequestHandler} what a run needs. The {@link OpenRuns} lie downstream of it, so
 * the report goes through the requests topic. It takes the form of an expiry, which clients skip.
 *
 * @param attempt names the start of the job that asked for it
 * @param bytes 0 once the arbiter and every PE have let go of the run
 */
record MemoryReport(long attempt, long token, long bytes) {
  private static final Pattern ID =
      Pattern.compile("memory/([0-9a-f]{16})/([0-9a-f]{16})/([0-9]{1,18})");

  Command.Expire toCommand() {
    HexFormat hex = HexFormat.of();
    return new Command.Expire(
        "memory/" + hex.toHexDigits(attempt) + "/" + hex.toHexDigits(token) + "/" + bytes);
  }

  /** Returns the report that an expiry stands for, or none if it is that of an upload. */
  static Optional<MemoryReport> of(Command.Expire expiry) {
    Matcher id = ID.matcher(expiry.id());
    return id.matches()
        ? Optional.of(
            new MemoryReport(
                HexFormat.fromHexDigitsToLong(id.group(1)),
                HexFormat.fromHexDigitsToLong(id.group(2)),
                Long.parseLong(id.group(3))))
        : Optional.empty();
  }
}
