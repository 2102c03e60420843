package example;

import java.util.StringJoiner;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Solver;

/** A Flink job of your own, without Kafka: it books a room for as many hours a day as it can. */
public final class MeetingsJob {
  public static void main(String[] args) throws Exception {
    var env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.fromData("Monday 9-12 11-15 12-14 14-17", "Tuesday 8-10 9-16 10-12 15-17")
        .map(new BookRoom())
        .print();
    env.execute("meetings");
  }

  /** Picks the heaviest independent set in the graph of overlapping meetings. */
  static final class BookRoom implements MapFunction<String, String> {
    private static final long serialVersionUID = 1;

    @Override
    public String map(String day) {
      String[] words = day.split(" ");
      ProblemBuilder builder = Problem.builder(ProblemKind.MIS);
      for (int i = 1; i < words.length; i++) {
        builder.linear(words[i], hour(words[i], 1) - hour(words[i], 0));
        for (int j = 1; j < i; j++) {
          if (hour(words[i], 0) < hour(words[j], 1) && hour(words[j], 0) < hour(words[i], 1)) {
            builder.term(words[i], words[j], 1);
          }
        }
      }
      Problem problem = builder.build();

      // With a seed, a PE count and a work limit, a record that Flink replays gets the same answer.
      // Checkpoints wait for this call, so the limit is small.
      Options options = Options.defaults().withSeed(1).withPes(1).withSweeps(500);
      String chosen = new Solver(options).solve(problem).assignment();

      var booked = new StringJoiner(" ", words[0] + ": ", "");
      for (int v = chosen.indexOf('1'); v >= 0; v = chosen.indexOf('1', v + 1)) {
        booked.add(problem.label(v));
      }
      return booked.toString();
    }

    private static int hour(String meeting, int end) {
      return Integer.parseInt(meeting.split("-")[end]);
    }
  }
}
