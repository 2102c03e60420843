package org.neurosa.monitor;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.records.Request;

/**
 * What the monitor keeps of a request. The file's name and the parent travel as headers of its
 * record, so they outlast a monitor and change neither a schema nor the request's hash.
 *
 * @param characters the length of the problem's text
 * @param hasInitial whether the run starts from a given solution
 * @param file the name of the uploaded file
 * @param parent the id of the run that this one continues
 */
record RequestFacts(
    String hash,
    int characters,
    boolean hasInitial,
    @Nullable String file,
    @Nullable String parent,
    boolean standing) {
  static final String FILE_HEADER = "file";
  static final String PARENT_HEADER = "parent";

  /** Of a request that is known by its rejection alone. */
  static final RequestFacts UNKNOWN = new RequestFacts("", 0, false, null, null, false);

  private static final int HEADER_CHARACTERS = 255;

  static RequestFacts of(Request request, Map<String, String> headers) {
    return new RequestFacts(
        request.hash(),
        request.data().text().length(),
        request.options().initial().isPresent(),
        clip(headers.get(FILE_HEADER)),
        clip(headers.get(PARENT_HEADER)),
        request.standing());
  }

  private static @Nullable String clip(@Nullable String text) {
    return text == null ? null : text.substring(0, Math.min(text.length(), HEADER_CHARACTERS));
  }
}
