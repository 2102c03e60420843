package org.neurosa;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The definitions of docs/problems.md, in exact arithmetic and with none of the engine's code. */
public final class Oracle {
  private Oracle() {}

  public static double objective(Problem problem, String bits) {
    return objectiveOf(problem).applyAsDouble(bits);
  }

  /** Converts the weights once, to whole multiples of one power of two. */
  static ToDoubleFunction<String> objectiveOf(Problem problem) {
    int n = problem.variables();
    double[] weights =
        DoubleStream.concat(
                IntStream.range(0, n + problem.terms())
                    .mapToDouble(i -> i < n ? problem.linear(i) : problem.weight(i - n)),
                DoubleStream.of(problem.offset()))
            .toArray();
    int unit =
        Arrays.stream(weights)
                .filter(weight -> weight != 0)
                .mapToInt(Math::getExponent)
                .min()
                .orElse(0)
            - 52;
    List<BigInteger> whole =
        Arrays.stream(weights)
            .mapToObj(weight -> new BigDecimal(Math.scalb(weight, -unit)).toBigIntegerExact())
            .toList();
    String kind = problem.kind().toString();
    int off = kind.equals("ising") ? -1 : 0;
    return bits -> {
      IntUnaryOperator value = v -> bits.charAt(v) == '1' ? 1 : off;
      BigInteger total = whole.get(whole.size() - 1);
      for (int i = 0; i < whole.size() - 1; i++) {
        int factor =
            i < n
                ? value.applyAsInt(i)
                : pair(
                    kind,
                    value.applyAsInt(problem.first(i - n)),
                    value.applyAsInt(problem.second(i - n)));
        total =
            factor == 0
                ? total
                : factor > 0 ? total.add(whole.get(i)) : total.subtract(whole.get(i));
      }
      return Math.scalb(total.doubleValue(), unit);
    };
  }

  private static int pair(String kind, int x, int y) {
    return switch (kind) {
      case "maxcut" -> x == y ? 0 : 1;
      case "qubo", "ising" -> x * y;
      case "mis", "clique" -> 0;
      default -> throw new AssertionError("no definition of " + kind);
    };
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
