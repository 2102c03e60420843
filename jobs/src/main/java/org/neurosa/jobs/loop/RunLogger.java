package org.neurosa.jobs.loop;

import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.standing.StandingPlan;
import org.neurosa.formats.text.Quote;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what becomes of each run. Users' text is escaped, so that it cannot forge a line. */
record RunLogger(Logger logger) {
  static final RunLogger DEFAULT = new RunLogger(LoggerFactory.getLogger("org.neurosa.runs"));

  void waits(String id, long bytes) {
    logger.info("Run '{}' waits for {} MB of memory.", Quote.plain(id), bytes >> 20);
  }

  void lost(long from, long before) {
    logger.warn(
        "Retention has removed the offsets {} to {} of the requests topic before this job read them. A request among them that has no answer gets none, and the standing runs that began earlier fail.",
        from,
        before - 1);
  }

  void started(Plan plan) {
    logger.info(
        "Run '{}' started: {} with {} variables, {} on {} PEs, seed {}.",
        Quote.plain(plan.id()),
        plan.problem().kind(),
        plan.problem().variables(),
        plan.mapping(),
        plan.pes(),
        plan.seed());
  }

  void stands(StandingPlan plan) {
    logger.info(
        "Run '{}' stands: {} PEs, seed {}.", Quote.plain(plan.id()), plan.pes(), plan.seed());
  }

  void ended(Result result) {
    String id = Quote.plain(result.id());
    if (result.stopReason() == StopReason.FAILED) {
      logger.error(
          "Run '{}' failed in round {}: {}", id, result.round(), Quote.plain(result.message()));
    } else {
      logger.info(
          "Run '{}' ended: {} at objective {}, in round {} after {} ms.",
          id,
          result.stopReason(),
          result.objective() + (result.feasible() ? "" : " (infeasible)"),
          result.round(),
          result.elapsedMillis());
    }
  }
}
