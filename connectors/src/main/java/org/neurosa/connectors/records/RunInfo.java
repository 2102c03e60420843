package org.neurosa.connectors.records;

import org.jspecify.annotations.Nullable;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;

/**
 * What a run was asked to do, with the defaults filled in. A limit that does not apply is null.
 *
 * @param workLimit in sweeps or steps, as the mapping counts
 * @param requestOffset where the requests topic holds the request, or its last part
 */
public record RunInfo(
    ProblemKind problem,
    Sense sense,
    Mapping mapping,
    long seed,
    @Nullable Double target,
    @Nullable Long timeLimitMillis,
    @Nullable Long workLimit,
    @Nullable Double stallLimit,
    long requestOffset) {}
