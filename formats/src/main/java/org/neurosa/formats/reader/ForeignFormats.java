package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.Source;

/** Formats of other solvers that are not read. Each is named, with a way to get the problem in. */
final class ForeignFormats {
  private static final String MODEL_IT =
      " Write it as a model in PuLP, Pyomo or an LP file, or use a routing solver.";

  private record Foreign(Pattern signature, String advice) {
    Foreign(String signature, String advice) {
      this(Pattern.compile(signature), advice);
    }
  }

  private static final List<Foreign> ALL =
      List.of(
          new Foreign(
              "(?m)^\\h*+(?:TYPE\\h*+:\\h*+\\w*VRP|(?:DEMAND|DEPOT)_SECTION\\h*+$)",
              "a VRPLIB file, which is not read." + MODEL_IT),
          new Foreign(
              "(?m)^\\h*+(?:EDGE_WEIGHT_TYPE\\h*+:|(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA|TOUR)_SECTION\\h*+$)",
              "a TSPLIB file, which is not read." + MODEL_IT),
          new Foreign(
              "(?m)^(?:var [^:\\r\\n]++:|array \\[|constraint \\w++\\(|predicate \\w++\\(|solve )[^;\\r\\n]*+;\\h*+$",
              "a FlatZinc or MiniZinc file, which is not read. Have MiniZinc write a linear model,"
                  + " with 'minizinc --solver highs --writeModel model.lp'."),
          new Foreign(
              "\\Ag\\d++(?: \\d++){3,}+\\h*+(?:#.*+)?\\R(?: ++\\d++){3}",
              "an .nl file of AMPL, which is not read. Write an MPS file with AMPL's"
                  + " 'write mmodel;', or an LP file with Pyomo's model.write('model.lp')."));

  private ForeignFormats() {}

  static void refuse(Source source) {
    String head = source.head();
    for (Foreign format : ALL) {
      Matcher found = format.signature().matcher(head);
      if (found.find()) {
        throw source.error(source.lineInHead(found.start()), "this is " + format.advice());
      }
    }
  }
}
