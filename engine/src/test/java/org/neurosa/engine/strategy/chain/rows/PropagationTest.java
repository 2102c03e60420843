package org.neurosa.engine.strategy.chain.rows;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.network.RowNetwork;

class PropagationTest {
  @Test
  void aChainOfImplicationsDoesNotRescanALongRowAtEachLink() {
    int n = 5000;
    ProblemBuilder model =
        Problem.builder(ProblemKind.MODEL)
            .variables(n + 1)
            .domain(n, Domain.integer(0, 3))
            .linear(n, 1);
    Polynomial.Builder count = Polynomial.builder().add(-n / 2.0, n);
    for (int i = 0; i < n; i++) {
      count.add(1, i);
      if (i > 0) {
        model.row(Row.atMost("implies", Polynomial.builder().add(1, i - 1).add(-1, i).build(), 0));
      }
    }
    Problem problem =
        model
            .row(Row.atMost("count", count.build(), 0))
            .row(Row.atMost("other", Polynomial.sum(0, n), 3))
            .build();
    var network =
        (RowNetwork) Formulation.of(ProblemKind.MODEL).encode(problem, Pins.NONE).networks().get(0);
    var ranges = new Propagation(network, new int[network.neurons()]);
    ranges.reset();
    ranges.propagate();
    ranges.visited = 0;

    ranges.narrow(0, 1, 1);

    assertThat(ranges.propagate()).isNegative();
    assertThat(ranges.lower).startsWith(1).doesNotContain(0).endsWith(2);
    assertThat(ranges.visited).isLessThan(20L * n);
  }
}
