package org.neurosa.formats.reader;

import org.neurosa.Problem;

/** A file's problem, the name of its format, and a summary that mentions options. */
public record ReadFile(Problem problem, String format, String summary) {}
