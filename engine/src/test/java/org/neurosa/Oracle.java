package org.neurosa;

import java.math.BigDecimal;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The definitions of docs/problems.md, in exact arithmetic and with none of the engine's code. */
public final class Oracle {
  private Oracle() {}

  public static double objective(Problem problem, String bits) {
    var total = new BigDecimal(problem.offset());
    boolean spins = problem.kind() == ProblemKind.ISING;
    IntUnaryOperator value = v -> bits.charAt(v) == '1' ? 1 : spins ? -1 : 0;
    for (int v = 0; v < problem.variables(); v++) {
      total = total.add(new BigDecimal(problem.linear(v) * value.applyAsInt(v)));
    }
    for (int t = 0; t < problem.terms(); t++) {
      int x = value.applyAsInt(problem.first(t));
      int y = value.applyAsInt(problem.second(t));
      int factor =
          switch (problem.kind().toString()) {
            case "maxcut" -> x == y ? 0 : 1;
            case "qubo", "ising" -> x * y;
            case "mis", "clique" -> 0;
            default -> throw new AssertionError("no definition of " + problem.kind());
          };
      total = total.add(new BigDecimal(problem.weight(t) * factor));
    }
    return total.doubleValue();
  }

  public static boolean isFeasible(Problem problem, String bits) {
    boolean clique = problem.kind() == ProblemKind.CLIQUE;
    if (!clique && problem.kind() != ProblemKind.MIS) {
      return true;
    }
    long size = bits.chars().filter(bit -> bit == '1').count();
    long edges =
        IntStream.range(0, problem.terms())
            .filter(
                t -> bits.charAt(problem.first(t)) == '1' && bits.charAt(problem.second(t)) == '1')
            .count();
    return edges == (clique ? size * (size - 1) / 2 : 0);
  }
}
