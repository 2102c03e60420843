package org.neurosa.jobs.loop;

import java.io.Serializable;
import java.time.Duration;
import org.neurosa.schemas.RecordEncoding;

/**
 * Those of the job's settings on which the verdict on a request depends.
 *
 * @param runBytes the heap that one run may need
 * @param hasRunBytes whether an operator chose {@code runBytes}, which is else the default
 * @param heapBytes the heap that all runs share, or 0 for that of this JVM
 */
public record RequestSettings(
    int defaultPes,
    long runBytes,
    boolean hasRunBytes,
    long heapBytes,
    int recordBytes,
    RecordEncoding encoding,
    Duration partsTimeout)
    implements Serializable {}
