package org.neurosa.highs;

import java.io.Serializable;

/**
 * A sparse matrix by lines. The entries of line {@code i} are {@code first[i]} up to {@code first[i
 * + 1]}.
 */
public record Matrix(int[] first, int[] index, double[] value) implements Serializable {}
