package org.neurosa.formats;

import java.util.List;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.model.SizeLimits;

/** Reads problems. The result depends on the content and the options alone. */
public final class ProblemReader {
  private ProblemReader() {}

  /** Returns the names that {@link ReadOptions#format()} takes. */
  public static List<String> formats() {
    return List.of("gset");
  }

  /** Reads a file's content. The name only appears in messages, as {@code NAME:LINE}. */
  public static Reading read(String name, byte[] content, ReadOptions options) {
    return read(name, content, options, Budget.UNLIMITED);
  }

  /** Reads a file's content, and refuses a problem past the budget before it is allocated. */
  public static Reading read(String name, byte[] content, ReadOptions options, Budget budget) {
    var kind = options.problem() == null ? ProblemKind.MAXCUT : options.problem();
    var builder = Problem.builder(kind);
    long missing = -1;
    int line = 0;
    try {
      for (String text : ProblemText.decode(name, content).lines().toList()) {
        line++;
        String[] words = text.strip().split("\\s+", -1);
        if (text.isBlank() || text.startsWith("#")) {
          continue;
        }
        int first = Integer.parseInt(words[0]);
        int second = Integer.parseInt(words[1]);
        if (missing < 0) {
          SizeLimits.check(first, second);
          if (first > budget.variables() || second > budget.terms()) {
            throw new InvalidInputException("the problem is past the limit of a run's budget.");
          }
          builder.variables(first);
          missing = second;
        } else {
          builder.term(first - 1, second - 1, Double.parseDouble(words[2]));
          missing--;
        }
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new InvalidInputException(name + ":" + line + ": " + e.getMessage(), e);
    }
    if (missing != 0) {
      throw new InvalidInputException(name + ":" + line + ": edges are missing.");
    }
    return new Reading(builder.build(), "gset", "read " + name + " as gset, for " + kind);
  }
}
