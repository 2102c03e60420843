package org.neurosa.engine.mapping.ensemble;

import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Offer;

/**
 * What an ensemble's PE puts in a burst. The score is the PE's own word, and only decides which
 * offers the arbiter looks at.
 */
public record ScoredOffer(Score score, Offer offer) {
  byte[] toBytes() {
    var out = new StateWriter();
    score.write(out);
    return out.putBytes(offer.toBytes()).toBytes();
  }

  public static ScoredOffer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    return new ScoredOffer(Score.read(in), Offer.fromBytes(in.getBytes()));
  }
}
