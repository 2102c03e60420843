package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Pattern;

/** GraphML. The XML parser is loaded only by {@link GraphMlDocument}, for a file that needs it. */
final class GraphMlFormat implements Format {
  private static final Pattern XML = Pattern.compile("(?i)<([?!]|(\\w+:)?(graphml|gexf|html)\\b)");

  @Override
  public List<String> names() {
    return List.of("graphml", "xml");
  }

  @Override
  public boolean recognises(Input input) {
    String head = input.source().head();
    return XML.matcher(head).lookingAt() || head.contains("<graphml");
  }

  @Override
  public ParsedProblem read(Input input) {
    return GraphMlDocument.read(input);
  }
}
