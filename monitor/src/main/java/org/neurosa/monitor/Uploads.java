package org.neurosa.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.neurosa.InvalidInputException;
import org.neurosa.connectors.records.Request;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
import org.neurosa.monitor.Views.HowRead;
import org.slf4j.LoggerFactory;

/** Reads the body of a call, within the size limit. */
final class Uploads {
  /** Of a body, and of a gzipped file once it is unpacked. */
  static final int LIMIT_BYTES = 64 << 20;

  /** The limit is also the threshold for spilling, so no upload ever reaches the disk. */
  private static final MultipartConfigElement IN_MEMORY =
      new MultipartConfigElement("", LIMIT_BYTES, LIMIT_BYTES, LIMIT_BYTES);

  /** A form with a problem file, as a request. */
  record Form(Request request, String file, HowRead reading) {}

  private Uploads() {}

  /** Refuses a body that declares too large a size, before any of it is read. */
  static void checkDeclaredSize(Context call) {
    if (call.req().getContentLengthLong() > LIMIT_BYTES) {
      throw tooLarge("the upload");
    }
  }

  static byte[] body(Context call) throws IOException {
    byte[] body = call.req().getInputStream().readNBytes(LIMIT_BYTES + 1);
    if (body.length > LIMIT_BYTES) {
      throw tooLarge("the upload");
    }
    return body;
  }

  /** Reads and drops the rest of a refused body, up to a point. */
  static void discard(Context call) {
    try {
      call.req().getInputStream().skip(8L * LIMIT_BYTES);
    } catch (IOException | IllegalStateException e) {
      LoggerFactory.getLogger(Monitor.class).debug("A client stopped sending.", e);
    }
  }

  static Form form(Context call) throws IOException {
    Part file = null;
    byte[] fields = "{}".getBytes(UTF_8);
    for (Part part : parts(call)) {
      switch (String.valueOf(part.getName())) {
        case "file" -> file = part;
        case "request" -> fields = bytes(part);
        default ->
            throw new InvalidInputException(
                "the form has the unknown part '"
                    + part.getName()
                    + "'. Send 'file', and the options as JSON in 'request'.");
      }
    }
    if (file == null) {
      throw new InvalidInputException("the form has no part 'file'. Send the problem file in it.");
    }
    String name = Objects.requireNonNullElse(file.getSubmittedFileName(), "file");
    byte[] content = bytes(file);
    if (unpacksPastLimit(content)) {
      throw tooLarge(name + ", unpacked,");
    }
    Request request = Requests.ofFile(name, ProblemText.decode(name, content), fields);
    // The job reads it again, but cannot name the file, or answer while the form is still open.
    return new Form(
        request, name, HowRead.of(ProblemReader.read(name, content, request.data().reading())));
  }

  private static Iterable<Part> parts(Context call) {
    call.attribute(ServletContextRequest.MULTIPART_CONFIG_ELEMENT, IN_MEMORY);
    try {
      return call.req().getParts();
    } catch (IOException | ServletException | RuntimeException e) {
      var request = ServletContextRequest.getServletContextRequest(call.req());
      if (org.eclipse.jetty.server.Request.getContentBytesRead(request) > LIMIT_BYTES) {
        throw tooLarge("the upload");
      }
      throw new InvalidInputException("the form is damaged or cut short. Send it again.", e);
    }
  }

  private static byte[] bytes(Part part) throws IOException {
    try (InputStream in = part.getInputStream()) {
      return in.readAllBytes();
    }
  }

  private static boolean unpacksPastLimit(byte[] content) {
    try (var in = new GZIPInputStream(new ByteArrayInputStream(content))) {
      in.skipNBytes(LIMIT_BYTES + 1L);
      return true;
    } catch (IOException e) {
      // It is shorter, not gzipped, or damaged, and the reader will say which.
      return false;
    }
  }

  private static Refusal tooLarge(String what) {
    return new Refusal(
        HttpStatus.CONTENT_TOO_LARGE,
        "%s is past the limit of %s MiB. Send it with `neurosa submit`."
            .formatted(what, LIMIT_BYTES >> 20));
  }
}
