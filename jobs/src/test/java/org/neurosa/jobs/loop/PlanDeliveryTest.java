package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.run.Planner;
import org.neurosa.schemas.RecordEncoding;

class PlanDeliveryTest extends HandlerFixture {
  private static final int PES = 3;

  private final Queue<Runnable> mail = new ArrayDeque<>();

  @BeforeEach
  void takeOneMailAtATime() {
    home = mail::add;
  }

  private static Request large(Mapping mapping) {
    var random = new Random(1);
    String edges =
        IntStream.range(0, 60_000)
            .mapToObj(i -> "a" + i % 5000 + " b" + random.nextInt(5000) + " 1\n")
            .collect(Collectors.joining());
    return new Request(
        "large",
        ProblemData.of(edges),
        Options.defaults().withPes(PES).withSeed(1).withMapping(mapping));
  }

  private void runMailUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      mail.remove().run();
    }
  }

  private List<String> started() {
    return out.stream()
        .filter(ToArbiter.Planned.class::isInstance)
        .map(message -> Plan.fromBytes(((ToArbiter.Planned) message).plan()).id())
        .toList();
  }

  private List<ToPe> joined() {
    var pieces = new PlanPieces();
    return toPes.stream()
        .flatMap(sent -> pieces.pass(ToPe.fromBytes(sent.toBytes())).stream())
        .toList();
  }

  @ParameterizedTest
  @EnumSource(names = {"ENSEMBLE", "PARTITIONED"})
  void piecesAddUpToEachPesOwnPlan(Mapping mapping) {
    send(large(mapping).encode(RecordEncoding.JSON));
    runMailUntil(mail::isEmpty);

    Plan plan = onlyPlan();
    List<PePlan> expected =
        Planner.plan(plan.token(), "large", plan.problem(), large(mapping).options(), 1, PES).pes();
    assertThat(toPes).hasAtLeastOneElementOfType(ToPe.Piece.class);
    assertThat(joined())
        .hasSize(PES)
        .allMatch(
            input ->
                Arrays.equals(
                    ((ToPe.Planned) input).plan(), expected.get(input.key().pe()).toBytes()));
  }

  @Test
  void smallRequestPassesThePiecesOfALargeOne() {
    send(large(Mapping.ENSEMBLE).encode(RecordEncoding.JSON));
    runMailUntil(() -> !toPes.isEmpty());

    send(JSON);
    runMailUntil(mail::isEmpty);

    assertThat(started()).containsExactly("a", "large");
  }

  @Test
  void requestWhosePiecesACrashHasLostIsPlannedAgain() {
    send(large(Mapping.ENSEMBLE).encode(RecordEncoding.JSON));
    runMailUntil(() -> toPes.size() == 2);
    mail.clear();
    toPes.clear();

    restart();
    runMailUntil(mail::isEmpty);

    assertThat(started()).containsExactly("large");
    assertThat(joined())
        .map(input -> PePlan.fromBytes(((ToPe.Planned) input).plan()).pe())
        .containsExactly(0, 1, 2);
  }

  @Test
  void piecesThatAreWithdrawnAreNoPartOfALaterPlan() {
    Problem edge = Problem.builder(ProblemKind.MAXCUT).variables(200_000).term(0, 1, 1).build();
    List<PePlan> plans =
        Planner.plan(1, "a", edge, Options.defaults().withMapping(Mapping.LOCKSTEP), 1, PES).pes();
    var first = new PlanDelivery(plans);
    assertThat(first.sendPiece(toPes::add)).isTrue();

    first.withdraw(toPes::add);
    new PlanDelivery(plans).finish(toPes::add);

    assertThat(joined())
        .hasSize(PES)
        .allMatch(
            input ->
                Arrays.equals(
                    ((ToPe.Planned) input).plan(), plans.get(input.key().pe()).toBytes()));
  }
}
