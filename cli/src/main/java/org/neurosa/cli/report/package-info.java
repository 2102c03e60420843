/** What benchmarks and studies write: CSV files and pages of plots. */
package org.neurosa.cli.report;
