package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** What a strategy had reached on its own after each amount of work. */
final class TrackRecord implements Stateful {
  private final List<Long> works = new ArrayList<>();
  private final List<Score> scores = new ArrayList<>();
  private long work;

  void add(long moreWork, Score reached) {
    work += moreWork;
    if (reached.beats(after(work))) {
      works.add(work);
      scores.add(reached);
    }
  }

  /**
   * Returns whether it was ahead when both had done the same work, or had come as far sooner. One
   * that had ended no search by then is not behind.
   */
  boolean beats(TrackRecord other) {
    long common = Math.min(work, other.work);
    Score own = after(common);
    Score others = other.after(common);
    return Double.isFinite(others.cost())
        && (own.beats(others)
            || (own.equals(others)
                && works.get(lastUpTo(common)) < other.works.get(other.lastUpTo(common))));
  }

  private Score after(long someWork) {
    int last = lastUpTo(someWork);
    return last < 0 ? Score.WORST : scores.get(last);
  }

  private int lastUpTo(long someWork) {
    int last = works.size() - 1;
    while (last >= 0 && works.get(last) > someWork) {
      last--;
    }
    return last;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(work).putLongs(works.stream().mapToLong(each -> each).toArray());
    scores.forEach(score -> score.write(out));
  }

  @Override
  public void load(StateReader in) {
    work = in.getLong();
    for (long each : in.getLongs()) {
      works.add(each);
      scores.add(Score.read(in));
    }
  }
}
