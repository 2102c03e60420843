package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.neurosa.Option;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;

/** METIS graphs: after the header, line k lists the neighbours of vertex k. */
final class MetisFormat implements Format {
  private static final int SAMPLE = 50;
  private static final String OTHERWISE =
      " If each line starts with its own vertex, pass " + Option.FORMAT.mention("adjlist") + ".";

  /**
   * The line {@code n m [fmt [ncon]]}.
   *
   * @param weightAt the word of a line that holds the vertex's weight, or −1
   * @param first the word at which the neighbours start
   * @param step the words a neighbour: 2 with an edge weight
   */
  private record Header(long vertices, long edges, int weightAt, int first, int step) {
    static Optional<Header> find(Lines lines) {
      if (!lines.nextNumeric() || lines.size() < 2 || lines.size() > 4) {
        return Optional.empty();
      }
      String flags = "00" + lines.text(2);
      int weights = lines.size() > 3 ? lines.digits(3) : 1;
      if (!Numbers.isNatural(lines.number(0))
          || !Numbers.isNatural(lines.number(1))
          || !flags.matches("[01]{2,5}")
          || weights < 0) {
        return Optional.empty();
      }
      int fmt = Integer.parseInt(flags, 2);
      int sizes = fmt >> 2;
      boolean weighted = (fmt & 2) != 0;
      return Optional.of(
          new Header(
              (long) lines.number(0),
              (long) lines.number(1),
              weighted ? sizes : -1,
              sizes + (weighted ? Math.max(1, weights) : 0),
              1 + (fmt & 1)));
    }
  }

  @Override
  public List<String> names() {
    return List.of("metis");
  }

  @Override
  public boolean recognises(Input input) {
    var lines = Lines.ofNumbers(input.source());
    Optional<Header> header = Header.find(lines);
    return header.isPresent()
        && !lines.isDelimited()
        && header.get().vertices() > 0
        && (header.get().edges() > 0 || header.get().first() > 0)
        && (isRagged(lines) || addsUp(input, header.get()));
  }

  @Override
  public ParsedProblem read(Input input) {
    var lines = Lines.ofNumbers(input.source());
    Header header =
        Header.find(lines)
            .orElseThrow(() -> lines.error("expected the METIS header 'n m [fmt [ncon]]'."));
    ParsedProblem parsed = ParsedProblem.ofGraph(input);
    parsed.declare(header.vertices(), header.edges(), 1, lines.line());
    if (header.first() > Math.max(0, header.weightAt()) + 1 && input.usesVertexWeights()) {
      parsed
          .diagnostics()
          .warn("the vertices have several weights each, and only the first counts.");
    }
    boolean blanksCount = blanksAreVertices(input, header);
    long[] balance = new long[(int) header.vertices()];
    int[] lineOf = new int[balance.length];
    int vertex = 0;
    for (;
        vertex < balance.length && (blanksCount ? lines.nextOrBlank() : lines.next());
        vertex++) {
      lineOf[vertex] = lines.line();
      readVertex(lines, header, vertex, parsed, balance);
    }
    if (lines.next()) {
      throw lines.error(
          "the header declares "
              + vertex
              + " vertices, and this line would be one more. A blank line is a vertex too."
              + OTHERWISE);
    }
    for (int v = 0; v < balance.length; v++) {
      // Editors drop blank lines at the end, so vertices without neighbours may lack theirs.
      if (v >= vertex && (balance[v] != 0 || header.first() > 0)) {
        throw lines.error(
            balance.length
                + " vertices declared, but "
                + vertex
                + " found. The file is cut short.");
      }
      if (balance[v] != 0) {
        throw input
            .source()
            .error(
                lineOf[v],
                "the neighbours of vertex "
                    + parsed.variables().label(v)
                    + " disagree with the lines above it. METIS lists an edge at both ends, with"
                    + " one weight."
                    + OTHERWISE);
      }
    }
    return parsed;
  }

  private static void readVertex(
      Lines line, Header header, int vertex, ParsedProblem parsed, long[] balance) {
    if (header.weightAt() >= 0) {
      parsed.linear(vertex, line.value(header.weightAt()), line.line());
    }
    for (int cell = header.first(); cell < line.size(); cell += header.step()) {
      int other = parsed.variables().numbered(line, cell);
      double weight = header.step() == 2 ? line.value(cell + 1) : 1;
      balance[Math.max(vertex, other)] += signedHash(vertex, other, weight);
      if (vertex <= other) {
        parsed.entry(vertex, other, weight, line.line());
      }
    }
  }

  /** If every vertex has a line with words, then blank lines are only spacing. */
  private static boolean blanksAreVertices(Input input, Header header) {
    Lines lines = afterHeader(input);
    long rows = 0;
    while (rows < header.vertices() && lines.next()) {
      rows++;
    }
    return rows < header.vertices();
  }

  /** No other format has lines of many lengths, so a faulty file still gets the right message. */
  private static boolean isRagged(Lines lines) {
    var sizes = new ArrayList<Integer>();
    while (sizes.size() < SAMPLE && lines.next()) {
      if (!lines.isNumeric() || lines.isDelimited() || lines.raw().contains("\t\t")) {
        return false;
      }
      sizes.add(lines.size());
    }
    return sizes.stream().distinct().count() > 2
        && 2 * Collections.frequency(sizes, 3) < sizes.size()
        && sizes.stream()
            .allMatch(size -> 3 * Collections.frequency(sizes, size) < 2 * sizes.size());
  }

  /**
   * Checks the header's counts, in constant memory. Lines of one length could be a list of edges
   * too, so they also have to be a sound, symmetric graph.
   */
  private static boolean addsUp(Input input, Header header) {
    // Deciding takes a pass over the file, and most files fail before they have a blank line.
    Boolean blanksCount = null;
    Lines lines = afterHeader(input);
    Integer base = input.options().indexBase();
    long ends = 0;
    long balance = 0;
    boolean sound = true;
    boolean even = true;
    int width = 0;
    for (int row = 0; lines.nextOrBlank(); row++) {
      if (lines.size() == 0) {
        blanksCount = blanksCount == null ? blanksAreVertices(input, header) : blanksCount;
        if (!blanksCount && !lines.next()) {
          break;
        }
      }
      if ((lines.size() > 0 && row >= header.vertices()) || (!sound && even && row > SAMPLE)) {
        return false;
      }
      width = width == 0 ? lines.size() : width;
      even &= lines.size() == 0 || lines.size() == width;
      int vertex = row + (base == null ? 1 : base);
      for (int cell = header.first(); cell < lines.size(); cell += header.step()) {
        int other = lines.digits(cell);
        sound &= other >= 0 && other != vertex && other <= header.vertices();
        balance += signedHash(vertex, other, header.step() == 2 ? lines.number(cell + 1) : 1);
        ends++;
      }
    }
    return ends == 2 * header.edges() && (!even || (sound && balance == 0));
  }

  private static Lines afterHeader(Input input) {
    var lines = Lines.ofNumbers(input.source());
    lines.nextNumeric();
    return lines;
  }

  /** The two directions of an edge cancel, and other entries almost never do. */
  private static long signedHash(int from, int to, double weight) {
    long hash = ((long) Math.min(from, to) << 32 | Math.max(from, to)) * 0x9E3779B97F4A7C15L;
    hash = (hash ^ hash >>> 32 ^ Double.hashCode(weight)) * 0xBF58476D1CE4E5B9L;
    return Integer.signum(to - from) * (hash ^ hash >>> 29);
  }
}
