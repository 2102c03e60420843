/**
 * Problem and solution files. {@link org.neurosa.formats.ProblemReader} reads every supported
 * format, and {@link org.neurosa.formats.SolutionFile} stores answers.
 */
package org.neurosa.formats;
