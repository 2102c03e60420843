package org.neurosa.monitor;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/** The values that were put last, up to a total weight. The very last stays, however heavy. */
final class RecentCache<T> {
  private record Weighed<T>(T value, long weight) {}

  private final Map<String, Weighed<T>> values = new LinkedHashMap<>();
  private final long capacity;
  private final ToLongFunction<T> weigh;
  private final Consumer<T> dropped;
  private long total;

  RecentCache(long capacity, ToLongFunction<T> weigh, Consumer<T> dropped) {
    this.capacity = capacity;
    this.weigh = weigh;
    this.dropped = dropped;
  }

  /** Makes a value the latest, and weighs it afresh. */
  void put(String key, T value) {
    Weighed<T> before = values.remove(key);
    var now = new Weighed<>(value, 1 + weigh.applyAsLong(value));
    values.put(key, now);
    total += now.weight() - (before == null ? 0 : before.weight());
    for (var oldest = values.values().iterator(); total > capacity && values.size() > 1; ) {
      Weighed<T> entry = oldest.next();
      oldest.remove();
      total -= entry.weight();
      dropped.accept(entry.value());
    }
  }

  Optional<T> get(String key) {
    return Optional.ofNullable(values.get(key)).map(Weighed::value);
  }
}
