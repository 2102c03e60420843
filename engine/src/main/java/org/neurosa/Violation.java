package org.neurosa;

/** A constraint that an answer breaks, and by how much. */
public record Violation(String constraint, double amount) {}
