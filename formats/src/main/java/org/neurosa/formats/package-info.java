/**
 * Problem and solution files. {@link org.neurosa.formats.ProblemReader} reads every supported
 * format, and {@link org.neurosa.formats.SolutionFile} stores answers. Subpackages are internal.
 */
package org.neurosa.formats;
