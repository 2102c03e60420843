package org.neurosa.connectors.records;

/**
 * Tells the planner what a run needs. The arbiter lies downstream of the planner, so the report
 * goes through the requests topic.
 *
 * @param attempt names the start of the job that asked for it
 * @param bytes 0 once the arbiter and every PE have let go of the run
 */
public record MemoryReport(long attempt, long token, long bytes) implements Command {
  @Override
  public String id() {
    return "";
  }
}
