package org.neurosa;

/** An assignment and its objective. */
public record Solution(double objective, String assignment) {}
