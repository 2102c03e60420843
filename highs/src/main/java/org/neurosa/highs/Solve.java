package org.neurosa.highs;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One job, inside a helper process. */
final class Solve {
  /** Bounds are reported no more often than this. */
  private static final long QUIET_NANOS = 50_000_000;

  /** HiGHS's solver for quadratic programmes can cycle. */
  private static final int QP_ITERATIONS = 200_000;

  /**
   * A program without integers checks no limits, and counts so many simplex iterations as one
   * check.
   */
  private static final int ITERATIONS_PER_CHECK = 20;

  private static final double[] REGULARISATIONS = {1e-7, 1e-10, 1e-13, 1e-16};

  /** A dive may take this many times the relaxation's own iterations. */
  private static final int DIVING = 6;

  private static final double SECONDS_BEFORE_INTERIOR_POINTS = 1.5;

  private final Job job;
  private final Program program;
  private final Consumer<News> listener;
  private final AtomicReference<double @Nullable []> hint = new AtomicReference<>();
  private volatile boolean stopped;
  private long checks;
  private long reportedAt = System.nanoTime() - QUIET_NANOS;
  private double reported = Double.NEGATIVE_INFINITY;

  Solve(Job job, Consumer<News> listener) {
    this.job = job;
    this.listener = listener;
    program = job.program();
  }

  Job job() {
    return job;
  }

  /** Any thread may pass on a solution from elsewhere. */
  void hint(double[] values) {
    hint.set(values);
  }

  /** Any thread may ask. HiGHS obeys when it next checks its limits. */
  void stop() {
    stopped = true;
  }

  News run(NativeLibrary library) {
    // Destroying an instance also frees this thread's scheduler, so none may go while another runs.
    try (var highs = new Highs(library);
        var polisher = new Highs(library)) {
      boolean bounds =
          job.effort().aim() == Job.Aim.PROOF || job.effort().aim() == Job.Aim.RELAXATION;
      limit(polisher, job.effort().seconds());
      if (bounds && Rays.exist(polisher, program)) {
        return News.of(News.Kind.UNBOUNDED, "");
      }
      return switch (job.effort().aim()) {
        case PROOF, ANSWER -> program.hasIntegers() ? search(highs, polisher) : relaxed(highs);
        case RELAXATION -> dive(highs);
        case CONTRADICTION -> contradiction(highs);
      };
    }
  }

  private News relaxed(Highs highs) {
    return continuous(highs, program.lower(), program.upper(), job.effort().seconds());
  }

  private News contradiction(Highs highs) {
    // Presolve would find the contradiction without its weights.
    highs.set("presolve", "off");
    News news = relaxed(highs);
    double[] weights =
        news.kind() == News.Kind.INFEASIBLE
            ? highs.dualRay(program.rowLower().length)
            : new double[0];
    return new News(news.kind(), news.bound(), weights, null, news.iterations(), "");
  }

  private void limit(Highs highs, double seconds) {
    highs.set("time_limit", seconds);
    highs.set("qp_iteration_limit", QP_ITERATIONS);
    highs.set(
        "simplex_iteration_limit",
        (int) Math.min(Integer.MAX_VALUE, ITERATIONS_PER_CHECK * (double) job.effort().checks()));
  }

  private News continuous(Highs highs, double[] lower, double[] upper, double seconds) {
    limit(highs, seconds);
    Program.Curved curved = program.curved();
    int[] none = new int[lower.length];
    boolean loaded =
        curved == null
            ? highs.load(program, program.cost(), program.rowLower().length, lower, upper, none)
            : highs.load(program, curved.cost(), curved.rows(), lower, upper, none)
                && highs.load(curved.hessian());
    News.Kind kind = !loaded ? News.Kind.STOPPED : curved == null ? highs.run() : unbiased(highs);
    boolean optimal = kind == News.Kind.OPTIMAL;
    return new News(
        kind,
        optimal ? highs.real("objective_function_value") : Double.NEGATIVE_INFINITY,
        highs.values(),
        null,
        Math.max(0, highs.whole("simplex_iteration_count")),
        "");
  }

  /**
   * HiGHS adds a small multiple of the values' squares to a quadratic objective. That is made
   * smaller until it does not matter.
   */
  private static News.Kind unbiased(Highs highs) {
    for (double multiple : REGULARISATIONS) {
      highs.set("qp_regularization_value", multiple);
      News.Kind kind = highs.run();
      double bias = multiple * Arrays.stream(highs.values()).map(value -> value * value).sum();
      if (kind != News.Kind.OPTIMAL
          || bias <= 1e-6 * Math.max(1e-3, Math.abs(highs.real("objective_function_value")))) {
        return kind;
      }
    }
    return News.Kind.STOPPED;
  }

  /**
   * Solves the relaxation by the simplex method if that is soon done, and else by the
   * interior-point method. The first PE's tree keeps to the simplex method, and either can be ten
   * times as fast as the other. Without a clock, only the simplex method can be cut short.
   */
  private News root(Highs highs) {
    if (job.effort().checks() < Long.MAX_VALUE) {
      return relaxed(highs);
    }
    News first =
        continuous(highs, program.lower(), program.upper(), SECONDS_BEFORE_INTERIOR_POINTS);
    if (first.kind() != News.Kind.STOPPED || stopped) {
      return first;
    }
    highs.set("solver", "ipm");
    News second = relaxed(highs);
    highs.set("solver", "simplex");
    return new News(
        second.kind(), second.bound(), second.values(), null, 3 * first.iterations(), "");
  }

  private News dive(Highs highs) {
    News root = root(highs);
    if (root.kind() != News.Kind.OPTIMAL || root.values().length == 0) {
      return root;
    }
    var relaxation = new News.Relaxation(root.values(), highs.reducedCosts());
    listener.accept(new News(News.Kind.PROGRESS, root.bound(), new double[0], relaxation, 0, ""));
    var dive = new Dive(highs, program);
    double[] end =
        dive.run(iterations -> !stopped && iterations < DIVING * (root.iterations() + 1000));
    return new News(
        root.kind(), root.bound(), end, relaxation, root.iterations() + dive.iterations(), "");
  }

  private News search(Highs highs, Highs polisher) {
    configure(highs);
    if (!highs.load(
        program,
        program.cost(),
        program.rowLower().length,
        program.lower(),
        program.upper(),
        program.whole())) {
      return News.of(News.Kind.STOPPED, "");
    }
    if (job.start().length > 0) {
      highs.start(job.start());
    }
    Highs.Listener callback =
        (type, message, out, in, user) -> hear(highs, polisher, type, out, in);
    if (job.effort().thorough()) {
      highs.listen(callback, Highs.INTERRUPT, Highs.IMPROVING_SOLUTION, Highs.USER_SOLUTION);
    } else {
      highs.listen(callback, Highs.INTERRUPT);
    }
    News.Kind kind;
    try {
      kind = highs.run();
    } finally {
      Reference.reachabilityFence(callback);
    }
    double bound = kind == News.Kind.OPTIMAL ? highs.real("mip_dual_bound") : reported;
    return new News(
        kind,
        bound,
        polished(polisher, highs.values()),
        null,
        Math.max(checks, highs.whole("simplex_iteration_count")),
        "");
  }

  private void configure(Highs highs) {
    Job.Effort effort = job.effort();
    highs.set("time_limit", effort.seconds());
    highs.set("random_seed", job.seed());
    highs.set("mip_rel_gap", effort.gap());
    highs.set("mip_abs_gap", 1e-9);
    highs.set("mip_feasibility_tolerance", effort.integrality());
    if (!effort.thorough()) {
      highs.set("mip_pscost_minreliable", 0);
      highs.set("mip_detect_symmetry", false);
      highs.set("mip_allow_restart", false);
    }
    highs.set("mip_heuristic_run_feasibility_jump", job.start().length == 0);
  }

  private void hear(Highs highs, Highs polisher, int type, Pointer out, Pointer in) {
    if (type == Highs.INTERRUPT) {
      boolean stops = stopped || ++checks > job.effort().checks();
      // The first field of the answer says whether to stop.
      in.setInt(0, stops ? 1 : 0);
      if (job.effort().thorough() && (stops || System.nanoTime() - reportedAt >= QUIET_NANOS)) {
        double bound = highs.item(out, "mip_dual_bound").getDouble(0);
        if (bound > reported && bound < Double.POSITIVE_INFINITY) {
          reported = bound;
          report(new double[0]);
        }
      }
    } else if (type == Highs.IMPROVING_SOLUTION) {
      report(
          polished(
              polisher, highs.item(out, "mip_solution").getDoubleArray(0, program.cost().length)));
    } else {
      double[] values = hint.getAndSet(null);
      if (values != null) {
        highs.suggest(in, values);
      }
    }
  }

  private void report(double[] values) {
    reportedAt = System.nanoTime();
    listener.accept(new News(News.Kind.PROGRESS, reported, values, null, 0, ""));
  }

  /**
   * Rounds a solution's integers, and solves for its reals again. HiGHS accepts integers that are a
   * little off, which a large coefficient turns into whole units.
   */
  private double[] polished(Highs polisher, double[] values) {
    double[] lower = program.lower().clone();
    double[] upper = program.upper().clone();
    for (int j = 0; j < values.length; j++) {
      if (program.whole()[j] == 1) {
        values[j] = Math.rint(values[j]) + 0.0;
        lower[j] = values[j];
        upper[j] = values[j];
      }
    }
    if (values.length == 0 || !program.hasReals()) {
      return values;
    }
    double[] solved = continuous(polisher, lower, upper, Double.POSITIVE_INFINITY).values();
    for (int j = 0; j < solved.length; j++) {
      values[j] = program.whole()[j] == 1 ? values[j] : solved[j];
    }
    return values;
  }
}
