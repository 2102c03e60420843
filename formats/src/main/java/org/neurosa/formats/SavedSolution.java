package org.neurosa.formats;

import java.util.Optional;
import org.neurosa.Assignment;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;

/** The content of a solution file. Only some files say more than the assignment. */
public record SavedSolution(
    Assignment assignment,
    Optional<ProblemKind> problem,
    Optional<Sense> sense,
    Optional<Double> objective) {}
