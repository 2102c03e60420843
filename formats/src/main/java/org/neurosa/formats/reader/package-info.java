/**
 * One class a format. Each fills a {@link org.neurosa.formats.reader.ParsedProblem}, which holds
 * the rules that all formats share.
 */
package org.neurosa.formats.reader;
