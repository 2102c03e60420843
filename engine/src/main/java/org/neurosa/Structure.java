package org.neurosa;

import java.util.List;

/**
 * What some kinds of problem have besides linear terms and pairs.
 *
 * @param domains one for each variable, or none if all are binary
 * @param matrices the two of a {@code qap}, row by row; or empty
 */
record Structure(
    List<Domain> domains,
    Polynomial products,
    List<Row> rows,
    List<OrderedSet> sets,
    int groups,
    double[] matrices) {}
