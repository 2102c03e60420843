package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Pattern;

/** The LP format of CPLEX, as most solvers and modelling tools write it. */
final class LpFormat implements Format {
  /** An edge list may start with a vertex named Max, but not with a line like these. */
  private static final Pattern OPENING =
      Pattern.compile(
          "(?i)\\\\[*\\s\\p{Alpha}]|/\\* Objective|m(?:in|ax)(?:imi[sz]e|imum)?(?:\\h*+[\\r\\n\\\\:]|\\h++\\w++:|\\h[^\\r\\n]*\\h\\+)");

  private static final Pattern ROWS =
      Pattern.compile("(?im)^\\h*+(?:subject\\h++to|such\\h++that|s\\.t\\.|st):?\\h*+$");

  @Override
  public List<String> names() {
    return List.of("lp");
  }

  @Override
  public boolean recognises(Input input) {
    String head = input.source().head();
    return OPENING.matcher(head).lookingAt() || (head.contains("=") && ROWS.matcher(head).find());
  }

  @Override
  public Parsed read(Input input) {
    return new LpReader(input).read();
  }
}
