package org.neurosa.formats;

import org.neurosa.Problem;

/**
 * A problem, and how it was read.
 *
 * @param format the name that {@code --format} takes for it
 * @param summary one line, safe for a terminal, that also names the options that change a default
 */
public record Reading(Problem problem, String format, String summary) {}
