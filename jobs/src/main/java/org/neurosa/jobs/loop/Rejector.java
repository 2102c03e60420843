package org.neurosa.jobs.loop;

import java.util.function.Consumer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.records.Part;
import org.neurosa.schemas.RecordEncoding;

/** Makes the verdict on a request that has failed. Any thread may ask for one. */
record Rejector(Answered answered, RecordEncoding encoding, Consumer<ToArbiter> toArbiter) {
  /**
   * Returns what the planner's thread is to do. It throws a failure that is no fault of the
   * request.
   */
  Runnable verdict(Part request, String id, Throwable failure) {
    if (failure instanceof PipelineException || failure instanceof Backlog.TooHeavy) {
      throw (RuntimeException) failure;
    } else if (answered.contains(request.origin())) {
      return () -> {};
    }
    var rejected = new ToArbiter.Rejected(Rejections.of(request, id, failure, encoding));
    return () -> toArbiter.accept(rejected);
  }
}
