package org.neurosa.engine.terms;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sparse matrix by lines. The entries of line {@code i} are {@code first[i]} up to {@code first[i
 * + 1]}. The arrays are open for speed, and never change.
 */
public final class Sparse {
  public final int[] first;
  public final int[] index;
  public final double[] value;

  public Sparse(int[] first, int[] index, double[] value) {
    this.first = first;
    this.index = index;
    this.value = value;
  }

  /** Builds a matrix from entries given as line, index and value. Each line keeps their order. */
  public static Sparse of(int lines, Terms.Source entries) {
    int[] first = new int[lines + 1];
    entries.forEach((line, at, weight) -> first[line + 1]++);
    for (int line = 0; line < lines; line++) {
      first[line + 1] += first[line];
    }
    int[] next = first.clone();
    var matrix = new Sparse(first, new int[first[lines]], new double[first[lines]]);
    entries.forEach(
        (line, at, weight) -> {
          matrix.index[next[line]] = at;
          matrix.value[next[line]++] = weight;
        });
    return matrix;
  }

  /** Builds a matrix that has each pair both ways. Sorted pairs give sorted lines. */
  public static Sparse symmetric(int lines, Terms.Source pairs) {
    return of(
        lines,
        entries ->
            pairs.forEach(
                (p, q, weight) -> {
                  entries.accept(p, q, weight);
                  entries.accept(q, p, weight);
                }));
  }

  /** Collects a matrix line by line. It adds up entries of one index, and drops those of zero. */
  public static final class Builder {
    private int[] first = new int[16];
    private int[] index = new int[16];
    private double[] value = new double[16];
    private int[] places;
    private int lines;
    private int size;

    public Builder(int width) {
      places = new int[width];
    }

    public void add(int at, double weight) {
      if (at >= places.length) {
        places = Arrays.copyOf(places, 2 * at + 1);
      }
      int place = places[at];
      if (place >= first[lines] && place < size && index[place] == at) {
        value[place] += weight;
        return;
      } else if (size == index.length) {
        index = Arrays.copyOf(index, size + size / 2);
        value = Arrays.copyOf(value, index.length);
      }
      places[at] = size;
      index[size] = at;
      value[size++] = weight;
    }

    /** Returns the open line as a matrix of its own, and forgets it. */
    public Sparse takeLine() {
      endLine();
      int from = first[--lines];
      var line =
          new Sparse(
              new int[] {0, size - from},
              Arrays.copyOfRange(index, from, size),
              Arrays.copyOfRange(value, from, size));
      size = from;
      return line;
    }

    public void endLine() {
      int kept = first[lines];
      for (int k = kept; k < size; k++) {
        index[kept] = index[k];
        value[kept] = value[k];
        kept += value[k] == 0 ? 0 : 1;
      }
      size = kept;
      if (++lines == first.length) {
        first = Arrays.copyOf(first, 2 * lines);
      }
      first[lines] = size;
    }

    public Sparse build() {
      return new Sparse(
          Arrays.copyOf(first, lines + 1), Arrays.copyOf(index, size), Arrays.copyOf(value, size));
    }
  }

  /** Returns the entries that a test on line and index lets through. */
  public Sparse filtered(Filter keep) {
    return of(
        lines(),
        entries -> {
          for (int line = 0; line < lines(); line++) {
            for (int k = first[line]; k < first[line + 1]; k++) {
              if (keep.test(line, index[k])) {
                entries.accept(line, index[k], value[k]);
              }
            }
          }
        });
  }

  /** A test of an entry's place. */
  public interface Filter {
    boolean test(int line, int index);
  }

  /** Returns the matrix by its other dimension, with sorted lines. */
  public Sparse transposed(int lines) {
    return of(
        lines,
        entries -> {
          for (int line = 0; line < lines(); line++) {
            for (int k = first[line]; k < first[line + 1]; k++) {
              entries.accept(index[k], line, value[k]);
            }
          }
        });
  }

  public int lines() {
    return first.length - 1;
  }

  public double sum(int line) {
    double sum = 0;
    for (int k = first[line]; k < first[line + 1]; k++) {
      sum += value[k];
    }
    return sum;
  }

  public double highest() {
    double highest = Double.NEGATIVE_INFINITY;
    for (double entry : value) {
      highest = entry > highest ? entry : highest;
    }
    return highest;
  }

  public int length(int line) {
    return first[line + 1] - first[line];
  }

  public int[] indices(int line) {
    return Arrays.copyOfRange(index, first[line], first[line + 1]);
  }

  /** Returns the place of an entry in a sorted line, or a negative number if there is none. */
  public int find(int line, int at) {
    return Arrays.binarySearch(index, first[line], first[line + 1], at);
  }

  /** Returns the numbers of the lines, the longest first. */
  public int[] linesByLength() {
    return IntStream.range(0, lines())
        .mapToLong(line -> (long) -length(line) << Integer.SIZE | line)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  /** Returns a line times a vector. */
  public double dot(int line, double[] vector) {
    double sum = 0;
    for (int k = first[line], end = first[line + 1]; k < end; k++) {
      sum += value[k] * vector[index[k]];
    }
    return sum;
  }
}
