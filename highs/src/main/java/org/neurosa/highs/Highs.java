package org.neurosa.highs;

import com.sun.jna.Callback;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** One instance of HiGHS, through its C interface. Only a helper process makes one. */
final class Highs implements AutoCloseable {
  static final int IMPROVING_SOLUTION = 4;
  static final int INTERRUPT = 6;
  static final int USER_SOLUTION = 9;

  private static final int ROWWISE = 2;
  private static final int TRIANGULAR = 1;
  private static final int MINIMISE = 1;
  private static final int FEASIBLE = 2;
  private static final int ERROR = -1;
  private static final int SOLVE_ERROR = 4;

  private final NativeLibrary library;
  private final Pointer handle;
  private int columns;

  /** Hears from a search. JNA finds the method by reflection, so it has to be public. */
  public interface Listener extends Callback {
    void invoke(int type, Pointer message, Pointer out, Pointer in, Pointer user);
  }

  Highs(NativeLibrary library) {
    this.library = library;
    handle = library.getFunction("Highs_create").invokePointer(new Object[0]);
    set("output_flag", false);
    set("threads", 1);
    set("small_matrix_value", 1e-12);
  }

  private int call(String name, @Nullable Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = handle;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    return library.getFunction("Highs_" + name).invokeInt(all);
  }

  void set(String option, Object value) {
    int status =
        value instanceof Boolean on
            ? call("setBoolOptionValue", option, on ? 1 : 0)
            : call(
                value instanceof Integer
                    ? "setIntOptionValue"
                    : value instanceof Double ? "setDoubleOptionValue" : "setStringOptionValue",
                option,
                value);
    if (status == ERROR) {
      throw new IllegalArgumentException("HiGHS refuses " + value + " for its option " + option);
    }
  }

  /** Passes the first columns and rows of a program, and returns whether HiGHS takes them. */
  boolean load(
      Program program, double[] cost, int rows, double[] lower, double[] upper, int[] whole) {
    columns = cost.length;
    Matrix matrix = program.rows();
    return call(
            "passMip",
            columns,
            rows,
            matrix.first()[rows],
            ROWWISE,
            MINIMISE,
            0.0,
            cost,
            lower,
            upper,
            program.rowLower(),
            program.rowUpper(),
            matrix.first(),
            matrix.index(),
            matrix.value(),
            whole)
        != ERROR;
  }

  boolean load(Matrix hessian) {
    return call(
            "passHessian",
            columns,
            hessian.index().length,
            TRIANGULAR,
            hessian.first(),
            hessian.index(),
            hessian.value())
        != ERROR;
  }

  void bound(int column, double lower, double upper) {
    call("changeColBounds", column, lower, upper);
  }

  void start(double[] values) {
    call("setSolution", values, null, null, null);
  }

  /** The caller keeps the listener reachable while HiGHS runs. */
  void listen(Listener listener, int... types) {
    call("setCallback", listener, null);
    for (int type : types) {
      call("startCallback", type);
    }
  }

  News.Kind run() {
    call("run");
    if (call("getModelStatus") == SOLVE_ERROR) {
      // Presolve can turn an infeasible equation of integers into a solution that fails HiGHS's
      // last check.
      set("presolve", "off");
      call("run");
    }
    return switch (call("getModelStatus")) {
      case 7 -> News.Kind.OPTIMAL;
      case 8 -> News.Kind.INFEASIBLE;
      case 9, 10 -> News.Kind.UNBOUNDED;
      default -> News.Kind.STOPPED;
    };
  }

  int whole(String info) {
    int[] value = {0};
    call("getIntInfoValue", info, value);
    return value[0];
  }

  double real(String info) {
    double[] value = {Double.NEGATIVE_INFINITY};
    call("getDoubleInfoValue", info, value);
    return value[0];
  }

  /** Returns none unless a feasible solution is known. */
  double[] values() {
    double[] values = new double[whole("primal_solution_status") == FEASIBLE ? columns : 0];
    if (values.length > 0) {
      call("getSolution", values, null, null, null);
    }
    return values;
  }

  double[] reducedCosts() {
    double[] costs = new double[columns];
    call("getSolution", null, costs, null, null);
    return costs;
  }

  /**
   * Returns the weights with which an infeasible program's rows add up to a contradiction, or none.
   */
  double[] dualRay(int rows) {
    int[] found = {0};
    double[] ray = new double[rows];
    return call("getDualRay", found, ray) != ERROR && found[0] != 0 ? ray : new double[0];
  }

  /** Finds an item of what a listener is told. */
  Pointer item(Pointer out, String name) {
    return library
        .getFunction("Highs_getCallbackDataOutItem")
        .invokePointer(new Object[] {out, name});
  }

  /** Answers a listener's call for a solution. */
  void suggest(Pointer in, double[] values) {
    library
        .getFunction("Highs_setCallbackSolution")
        .invokeInt(new Object[] {in, values.length, values});
  }

  @Override
  public void close() {
    call("destroy");
  }
}
