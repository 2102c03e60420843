package org.neurosa.formats.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.neurosa.InvalidInputException;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** One pass over a GraphML file. No entity is expanded, and no DTD or schema is fetched. */
final class GraphMlDocument {
  private static final Pattern DEFINITIONS = Pattern.compile("<!DOCTYPE[^\\[>]{0,999}+(?!>)");

  private final Source source;
  private final XMLStreamReader xml;
  private final AttributedGraph graph;
  private final int linesAbove;
  private final Map<String, String> names = new HashMap<>();
  private final Attributes nodeDefaults = new Attributes();
  private final Attributes edgeDefaults = new Attributes();
  private int depth;

  private GraphMlDocument(Input input, XMLStreamReader xml, int linesAbove) {
    this.source = input.source();
    this.xml = xml;
    this.graph = new AttributedGraph(input, "weight");
    this.linesAbove = linesAbove;
  }

  static ParsedProblem read(Input input) {
    Source source = input.source();
    var definitions = DEFINITIONS.matcher(source.head());
    if (definitions.find()) {
      throw source.error(
          source.lineInHead(definitions.start()),
          "a DOCTYPE that defines entities is not read, for safety. Remove the DOCTYPE.");
    }
    int start = source.start();
    int linesAbove = source.lineAt(start) - 1;
    var bytes = new ByteArrayInputStream(source.bytes(), start, source.bytes().length - start);
    try {
      XMLStreamReader xml = factory().createXMLStreamReader(new InputStreamReader(bytes, UTF_8));
      return new GraphMlDocument(input, xml, linesAbove).readDocument();
    } catch (XMLStreamException e) {
      String message = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
      throw source.error(
          linesAbove + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
          "the XML is malformed or cut short: " + Quote.cause(message));
    }
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Only &amp; and its kin remain, and newer JDKs would count those against these limits.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxElementDepth", "0");
    return factory;
  }

  private ParsedProblem readDocument() throws XMLStreamException {
    if (!nextChild() || !xml.getLocalName().equals("graphml")) {
      throw error("this is XML or HTML, but not GraphML. Export the graph as GraphML.");
    }
    int graphs = 0;
    while (nextChild()) {
      if (xml.getLocalName().equals("key")) {
        readKey();
      } else if (xml.getLocalName().equals("graph") && graphs++ > 0) {
        throw error("this is a second graph. Keep one graph in a file.");
      } else {
        readElement(new Attributes());
      }
    }
    if (graphs == 0) {
      throw error("the file has no <graph>. Export it again.");
    }
    while (xml.hasNext()) {
      xml.next();
    }
    graph.resolveNodes();
    return graph.parsed();
  }

  private void readKey() throws XMLStreamException {
    String id = attribute("id");
    String given = xml.getAttributeValue(null, "attr.name");
    String name = given == null ? id : given;
    String scope = xml.getAttributeValue(null, "for");
    names.put(id, name);
    while (nextChild()) {
      boolean isDefault = xml.getLocalName().equals("default");
      String value = text();
      boolean forAll = scope == null || scope.equals("all");
      if (isDefault && (forAll || "node".equals(scope))) {
        nodeDefaults.put(name, value);
      }
      if (isDefault && (forAll || "edge".equals(scope))) {
        edgeDefaults.put(name, value);
      }
    }
  }

  /** Reads an element to its end. Data goes to its parent's values; nested graphs are flattened. */
  private void readElement(Attributes parent) throws XMLStreamException {
    int line = line();
    switch (xml.getLocalName()) {
      case "graph" -> {
        if ("directed".equals(xml.getAttributeValue(null, "edgedefault"))) {
          graph.markAsDirected();
        }
        readChildren(new Attributes());
      }
      case "node" -> {
        String id = attribute("id");
        graph.node(id, null, readChildren(nodeDefaults.copy()), line);
      }
      case "edge" -> {
        String from = attribute("source");
        String to = attribute("target");
        graph.edge(from, to, readChildren(edgeDefaults.copy()), line);
      }
      case "data" -> {
        String key = attribute("key");
        parent.put(names.getOrDefault(key, key), text());
      }
      case "hyperedge" -> throw error("a hyperedge has no meaning here. Replace it with edges.");
      default -> text();
    }
  }

  private Attributes readChildren(Attributes values) throws XMLStreamException {
    while (nextChild()) {
      readElement(values);
    }
    return values;
  }

  /** Moves to the next child element, or to the end of the current one. */
  private boolean nextChild() throws XMLStreamException {
    int parent = depth;
    while (depth == parent && xml.hasNext()) {
      advance();
    }
    return depth > parent;
  }

  /** Moves to the end of the current element, and returns its own text. */
  private String text() throws XMLStreamException {
    var text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      advance();
      if (depth == own && xml.isCharacters()) {
        text.append(xml.getText());
      }
    }
    return text.toString();
  }

  private void advance() throws XMLStreamException {
    int event = xml.next();
    if (event == XMLStreamConstants.START_ELEMENT && ++depth > FileLimits.NESTING) {
      throw error(FileLimits.tooDeep());
    }
    depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
  }

  private String attribute(String name) {
    String value = xml.getAttributeValue(null, name);
    if (value == null) {
      throw error("<" + xml.getLocalName() + "> lacks the attribute '" + name + "'. Add it.");
    }
    return value;
  }

  private int line() {
    return linesAbove + xml.getLocation().getLineNumber();
  }

  private InvalidInputException error(String cause) {
    return source.error(line(), cause);
  }
}
