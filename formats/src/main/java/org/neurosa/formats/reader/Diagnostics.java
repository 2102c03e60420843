package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** What a user should know about a reading. It never names the file: a request has no name. */
final class Diagnostics {
  /** bqpjson, QUBOTools and SCIP export these to formats that have no place for them. */
  private static final Pattern SCALE_OR_OFFSET =
      Pattern.compile("(?im)^(?:[c#%]|\\*\\h*+Obj\\.)\\h*+(scale|offset)\\h*+[:=]\\h*+(\\S++)");

  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, Repeated> repeated = new LinkedHashMap<>();

  private record Repeated(String first, long count) {}

  /** Adds a choice to the summary, with the option that changes it. */
  void note(String choice) {
    notes.add(choice);
  }

  /**
   * Says that data was dropped, reinterpreted or odd. The result repeats it to every way in, so it
   * names an option in plain words.
   */
  void warn(String sentence) {
    warnings.add(sentence);
  }

  /** Warns about the first of many {@code cases}, such as "ignored lists", and counts the rest. */
  void warnOnce(String sentence, String cases) {
    repeated.merge(
        cases,
        new Repeated(sentence, 1),
        (old, next) -> new Repeated(old.first(), old.count() + 1));
  }

  /** Takes a count from a comment, which is too weak a promise to refuse the file on. */
  void warnIfFewerEdges(long found, long counted) {
    if (found < counted) {
      warn(
          "a comment counts %s edges, but the file has %s. It may be cut short."
              .formatted(counted, found));
    }
  }

  void warnAboutScaleInComments(Source source) {
    Matcher comment = SCALE_OR_OFFSET.matcher(source.head());
    var unused = new LinkedHashMap<String, String>();
    while (comment.find()) {
      String name = comment.group(1).toLowerCase(Locale.ROOT);
      double value = Numbers.parse(comment.group(2));
      if (!Double.isNaN(value) && value != (name.equals("scale") ? 1 : 0)) {
        unused.put(name, "the " + name + " " + Quote.of(comment.group(2)));
      }
    }
    if (!unused.isEmpty()) {
      warn(
          "the objective leaves out %s, which only a comment states."
              .formatted(String.join(" and ", unused.values())));
    }
  }

  List<String> warnings() {
    var all = new ArrayList<>(warnings);
    repeated.forEach(
        (cases, warning) -> {
          String rest = " The file has " + warning.count() + " " + cases + ".";
          all.add(warning.first() + (warning.count() > 1 ? rest : ""));
        });
    return all;
  }

  String summary(String name, String format, Problem problem, boolean kindIsDefault) {
    var line =
        new StringBuilder(
            "read " + name + " as " + format + " (" + Option.FORMAT.mention() + "): ");
    line.append(problem.kind())
        .append(kindIsDefault ? " by default (" + Option.PROBLEM.mention() + ")" : "");
    if (problem.kind().isGraph()) {
      line.append(", ").append(count(problem.variables(), "vertex", "vertices"));
      line.append(", ").append(count(problem.terms(), "edge", "edges"));
    } else {
      line.append(
          problem.sense() == Sense.MAX
              ? ", maximised"
              : problem.kind().hasValues()
                  ? ", minimised"
                  : ", minimised (" + Option.MAXIMIZE.mention() + ")");
      line.append(", ").append(count(problem.variables(), "variable", "variables"));
      if (problem.terms() > 0 || !problem.kind().hasValues()) {
        line.append(", ").append(count(problem.terms(), "pair", "pairs"));
      }
    }
    for (String note : notes) {
      line.append("; ").append(note);
    }
    return line.toString();
  }

  static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }
}
