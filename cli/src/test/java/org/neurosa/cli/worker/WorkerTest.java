package org.neurosa.cli.worker;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WorkerTest {
  private static final String MODEL =
      "{\"problem\": \"qubo\", \"data\": \"2 2\\n1 1 -3\\n1 2 1\\n\", \"sweeps\": 10}";

  private final Worker worker = new Worker(progress -> {});

  private String answer(String request) {
    return worker.answer(request, () -> false);
  }

  @Test
  void requestWithoutDataIsAnotherRunOnTheLastProblem() {
    assertThat(answer(MODEL)).contains("\"objective\":-3.0", "\"assignment\":\"10\"");
    assertThat(answer("{\"sweeps\": 10, \"seed\": 7}"))
        .contains("\"objective\":-3.0", "\"seed\":7");
  }

  @Test
  void tinyRunUsesThePlainKernelAndLeavesTheChoiceOpenAgain() {
    assertThat(answer(MODEL)).contains("\"kernel\":\"plain");
  }

  @Test
  void refusedProblemIsNotReplacedByTheLastOne() {
    answer(MODEL);

    assertThat(answer("{\"data\": \"2 1\\n1 2 NaN\"}"))
        .contains("model:2: 'NaN'", "\"badInput\":true");
    assertThat(answer("{\"sweeps\": 10}")).contains("no earlier problem");
  }

  @Test
  void malformedRequestGetsOneLineAndTheWorkerGoesOn() {
    assertThat(answer("{\"sweps\": 1}")).contains("'sweps'").hasLineCount(1);
    assertThat(answer("")).contains("\"badInput\":true");
    assertThat(answer(MODEL)).contains("\"objective\":-3.0");
  }
}
