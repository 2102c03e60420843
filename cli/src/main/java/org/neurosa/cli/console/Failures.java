package org.neurosa.cli.console;

import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.SizeLimits;
import org.neurosa.Status;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into one message and an exit status. */
public final class Failures {
  /** The status of any failure that is not the input's fault. */
  public static final int FAILED = 1;

  /** The status of bad usage or input. */
  public static final int BAD_INPUT = 2;

  /** The status when the best answer breaks a constraint. */
  public static final int INFEASIBLE = 3;

  /** The status when a model has answers that are better without end. */
  public static final int UNBOUNDED = 4;

  private Failures() {}

  /** Returns the exit status of a run that has an answer. */
  public static int exitStatus(Status status) {
    return switch (status) {
      case OPTIMAL, FEASIBLE -> 0;
      case INFEASIBLE, UNKNOWN -> INFEASIBLE;
      case UNBOUNDED -> UNBOUNDED;
    };
  }

  /** Prints a failure, and returns its exit status. */
  public static int report(Throwable failure, PrintWriter err) {
    if (System.getenv("NEUROSA_LOG") != null) {
      failure.printStackTrace(err);
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidInputException || cause instanceof InvalidPathException) {
        return print(err, messageOf(cause), BAD_INPUT);
      }
      if (cause instanceof OutOfMemoryError) {
        return print(err, "out of memory at " + SizeLimits.heapLimit(0), FAILED);
      }
    }
    // Our own messages end in a full stop and include their cause. Others get the root cause
    // appended.
    String message = messageOf(failure);
    boolean complete = message.endsWith(".") || message.contains(cause(failure));
    return print(err, complete ? message : message + ": " + cause(failure), FAILED);
  }

  /** Returns what lies at the bottom of a failure, as one line. */
  public static String cause(Throwable failure) {
    return failure.getCause() == null ? Quote.plain(messageOf(failure)) : cause(failure.getCause());
  }

  /** Prints what is wrong with a command line, and returns its exit status. */
  public static int reportUsage(ParameterException failure) {
    PrintWriter err = failure.getCommandLine().getErr();
    String message =
        failure.getCause() instanceof InvalidInputException cause
            ? messageOf(cause)
            : messageOf(failure);
    print(err, message, BAD_INPUT);
    UnmatchedArgumentException.printSuggestions(failure, err);
    err.println("See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int print(PrintWriter err, String message, int status) {
    err.println("error: " + Quote.plain(message));
    return status;
  }

  private static String messageOf(Throwable failure) {
    return failure instanceof InvalidInputException invalid
        ? invalid.message(Failures::flag)
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  /** Writes an option as the command takes it. */
  public static String flag(Option option, String value) {
    String name = option == Option.FIXED ? "fix" : Names.of(option);
    return "--" + name + (value.isEmpty() ? "" : " " + value);
  }
}
