package org.neurosa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.cli.bench.BenchCommand;
import org.neurosa.cli.console.Durations;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.service.CancelCommand;
import org.neurosa.cli.service.ChangeCommand;
import org.neurosa.cli.service.ExportCommand;
import org.neurosa.cli.service.ForgetCommand;
import org.neurosa.cli.service.MonitorCommand;
import org.neurosa.cli.service.ResultCommand;
import org.neurosa.cli.service.RunsCommand;
import org.neurosa.cli.service.SubmitCommand;
import org.neurosa.cli.service.TopicsCommand;
import org.neurosa.cli.service.UpCommand;
import org.neurosa.cli.service.WatchCommand;
import org.neurosa.cli.solve.GenerateCommand;
import org.neurosa.cli.solve.SampleCommand;
import org.neurosa.cli.solve.SolveCommand;
import org.neurosa.cli.solve.VerifyCommand;
import org.neurosa.cli.solve.WarmUp;
import org.neurosa.cli.study.StudyCommand;
import org.neurosa.cli.worker.WorkerLoop;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/**
 * The entry point. A subcommand prints through {@code spec.commandLine().getOut()} and {@code
 * getErr()}, and throws its errors, which {@link Failures} turns into a message and an exit status.
 */
@Command(
    name = "neurosa",
    description = "Solves QUBO, Ising and graph problems, and models with constraints.",
    footer = "  neurosa solve examples/torus.txt --time-limit 5s",
    footerHeading = "%nExample:%n",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpWidth = 100,
    scope = ScopeType.INHERIT)
public final class Main {
  /** Every subcommand. Each inherits the help options, and gives its example as its footer. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          // The help lists the commands in this order.
          SolveCommand.class,
          SampleCommand.class,
          UpCommand.class,
          SubmitCommand.class,
          ChangeCommand.class,
          WatchCommand.class,
          ResultCommand.class,
          CancelCommand.class,
          ExportCommand.class,
          ForgetCommand.class,
          RunsCommand.class,
          TopicsCommand.class,
          MonitorCommand.class,
          VerifyCommand.class,
          GenerateCommand.class,
          BenchCommand.class,
          StudyCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] args) throws IOException {
    String level = System.getenv("NEUROSA_LOG");
    if (level != null) {
      System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", level);
    }
    Jvm.discardClassListOnExit();
    Jvm.loadVectorApi();
    if (List.of(args).equals(List.of("worker"))) {
      // Python's wheel has no jars for the commands, and its first call should not wait for them.
      WorkerLoop.serve(writer(FileDescriptor.out));
      System.exit(0);
    }
    if (args.length > 0 && args[0].equals("solve") && List.of(args).contains("--local")) {
      WarmUp.start();
    }
    int status = run(writer(FileDescriptor.out), writer(FileDescriptor.err), args);
    if (status == 0
        && Stream.of("-h", "--help", "-V", "--version").noneMatch(List.of(args)::contains)) {
      Jvm.saveClassArchive();
    }
    System.exit(status);
  }

  /** Runs a command in this process, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      if (args.length == 0) {
        commandLine("").usage(err);
        return Failures.BAD_INPUT;
      }
      return commandLine(args[0]).setOut(out).setErr(err).execute(args);
    } catch (OutOfMemoryError e) {
      return Failures.report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Inspects only the subcommand {@code wanted}, if there is one: all of them take 0.2 s. */
  static CommandLine commandLine(String wanted) {
    var line = new CommandLine(new Main());
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(c -> c.getAnnotation(Command.class).name().equals(wanted))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line.registerConverter(Duration.class, Durations::parse)
        .registerConverter(Mapping.class, Mapping::named)
        .registerConverter(ProblemKind.class, ProblemKind::named)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((e, args) -> Failures.reportUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> Failures.report(e, command.getErr()));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, UTF_8);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"neurosa " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
