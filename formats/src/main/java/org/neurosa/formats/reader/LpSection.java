package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neurosa.formats.text.Tokens;

/** The sections of an LP file, with the keywords that open them. The longer keywords come first. */
enum LpSection {
  MINIMIZE("min(?:imi[sz]e|imum)?"),
  MAXIMIZE("max(?:imi[sz]e|imum)?"),
  ROWS("subject\\h+to:?|such\\h+that:?|s\\.t\\.:?|st\\.?|lazy\\h+constraints|user\\h+cuts"),
  BOUNDS("bounds?"),
  FUNCTIONS("general\\h+constraints?|gencons"),
  GENERALS("generals?|gen|integers?"),
  BINARIES("binary|binaries|bin"),
  SEMI_CONTINUOUS("semi-continuous|semis?"),
  SOS("sos[12]?"),
  PIECEWISE("pwl(?:obj)?"),
  SCENARIO("scenario"),
  END("end");

  private static final LpSection[] ALL = values();

  private static final Pattern KEYWORD =
      Pattern.compile(
          Arrays.stream(ALL)
              .map(section -> "(" + section.keywords + ")")
              .collect(Collectors.joining("|", "(?i)(?:", ")(?=$|\\h)")));

  /** The first letters of the keywords, which spare most lines the pattern. */
  private static final String INITIALS = "msulbgipe";

  private final String keywords;

  LpSection(String keywords) {
    this.keywords = keywords;
  }

  /** A keyword as the file spells it, and the start of what follows on its line. */
  record Keyword(LpSection section, String text, String rest) {}

  /** Returns the keyword that the next token may be. */
  static @Nullable Keyword at(Tokens tokens) {
    if (!tokens.startsLine() || INITIALS.indexOf(tokens.peek() | 0x20) < 0) {
      return null;
    }
    String line = tokens.peekLine(40);
    Matcher match = KEYWORD.matcher(line);
    if (!match.lookingAt()) {
      return null;
    }
    int group = 1;
    while (match.group(group) == null) {
      group++;
    }
    return new Keyword(ALL[group - 1], match.group(), line.substring(match.end()).strip());
  }
}
