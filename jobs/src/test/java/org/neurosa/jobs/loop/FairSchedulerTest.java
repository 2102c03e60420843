package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neurosa.engine.mapping.Grant;

class FairSchedulerTest {
  private static final long LONG_ROUND = 500_000_000;

  private final FairScheduler scheduler = new FairScheduler();
  private final List<Grant> served = new ArrayList<>();

  private void add(long token, long number) {
    var grant = new Grant(token, 0, number, 0, new int[0], new int[0], new byte[0], null);
    scheduler.add(new ToPe.Granted(1, grant), token >= LONG_ROUND);
  }

  /** Serves a grant, which takes as long as its run's token says. */
  private Grant serve() throws IOException {
    scheduler.serve(
        input -> {
          served.add(((ToPe.Granted) input).grant());
          return input.key().token();
        });
    return served.get(served.size() - 1);
  }

  private double timeOf(long token) {
    return (double) token * served.stream().filter(grant -> grant.token() == token).count();
  }

  @Test
  void aSmallRunOvertakesTheGrantsOfLongOnes() throws IOException {
    for (int number = 0; number < 6; number++) {
      add(50_000, number);
      add(50_001, number);
    }
    serve();
    for (int number = 0; number < 6; number++) {
      add(10, number);
    }
    for (int i = 0; i < 7; i++) {
      serve();
    }
    assertThat(timeOf(10)).isEqualTo(60);
  }

  @Test
  void everyGrantOfASmallRunGoesFirstAmongFiftyLongOnes() throws IOException {
    long longGrant = 40_000_000;
    for (int run = 0; run < 100; run++) {
      add(longGrant + run / 2, 0);
    }
    for (int i = 0; i < 520; i++) {
      add(serve().token(), 0);
    }
    for (int number = 0; number < 20; number++) {
      add(1_000_000, number);
      assertThat(serve().token()).isEqualTo(1_000_000);
      add(serve().token(), 0);
    }
  }

  @Test
  void endedPeTakesItsGrantsAlong() throws IOException {
    add(1, 0);
    add(1, 1);
    add(2, 0);
    scheduler.serve(
        grant -> {
          scheduler.remove(grant.key());
          return 1;
        });
    assertThat(scheduler.waiting()).isOne();
    assertThat(serve().token()).isEqualTo(2);
  }

  @Test
  void runsThatAlwaysWaitGetEqualTime() throws IOException {
    for (long token : new long[] {100, 700, 5000}) {
      add(token, 0);
      add(token, 0);
    }
    for (int i = 0; i < 10_000; i++) {
      add(serve().token(), 0);
    }
    assertThat(timeOf(100)).isCloseTo(timeOf(5000), within(5000.0));
    assertThat(timeOf(700)).isCloseTo(timeOf(5000), within(5000.0));
  }

  @Test
  void runsOfOneGrantAtATimeStarveNobody() throws IOException {
    add(5000, 0);
    add(5000, 0);
    add(100, 0);
    add(101, 0);
    for (int i = 0; i < 10_000; i++) {
      add(serve().token(), 0);
    }
    assertThat(timeOf(5000)).isGreaterThan(timeOf(100) / 2);
  }

  @Test
  void everyGrantIsServedOnceAndInItsRunsOrder() throws IOException {
    var random = new Random(7);
    int added = 0;
    while (added < 2000 || scheduler.waiting() > 0) {
      if (added < 2000 && (scheduler.waiting() == 0 || random.nextInt(100) < 55)) {
        add(1L << random.nextInt(12), added++);
      } else {
        serve();
      }
    }
    assertThat(served).extracting(Grant::number).doesNotHaveDuplicates().hasSize(added);
    for (int run = 0; run < 12; run++) {
      long token = 1L << run;
      assertThat(served.stream().filter(g -> g.token() == token).map(Grant::number)).isSorted();
    }
  }

  @Test
  void onlyTheHeadStartOfShortRoundsPassesARoundThatIsLent() throws IOException {
    long shortRound = FairScheduler.HEAD_START_NANOS / 4;
    for (int number = 0; number < 3; number++) {
      add(LONG_ROUND, number);
    }
    serve();
    scheduler.serve(
        grant -> {
          scheduler.lend(grant.key());
          return 0;
        });
    add(LONG_ROUND + 1, 0);
    served.clear();

    for (int number = 0; number < 10; number++) {
      add(shortRound, number);
    }
    while (scheduler.mayServe()) {
      serve();
    }

    assertThat(served).hasSize(4).allMatch(grant -> grant.token() == shortRound);
    scheduler.takeBack();
    assertThat(serve().token()).isEqualTo(LONG_ROUND + 1);
  }

  @Test
  void timeThatIsChargedLaterCounts() throws IOException {
    for (int number = 0; number < 10; number++) {
      add(100, number);
      add(101, number);
    }
    assertThat(serve().token()).isEqualTo(100);
    scheduler.charge(new ToPe.Granted(1, served.get(0)).key(), 600);
    for (int i = 0; i < 7; i++) {
      assertThat(serve().token()).isEqualTo(101);
    }
    assertThat(serve().token()).isEqualTo(100);
  }
}
