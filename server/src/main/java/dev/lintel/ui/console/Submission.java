package dev.lintel.ui.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.RequestGuard;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.apache.tomcat.util.http.fileupload.FileItemStream;
import org.apache.tomcat.util.http.fileupload.FileUpload;
import org.apache.tomcat.util.http.fileupload.servlet.ServletRequestContext;

/** What a form has sent. A file must be its last part, and is left unread for the API to limit. */
record Submission(Map<String, List<String>> values, Optional<InputStream> file) {
  static final Submission NONE = new Submission(Map.of(), Optional.empty());

  private static final int MAX_FIELDS = 5000;
  private static final int MAX_BYTES = 1 << 20;

  static Submission read(HttpServletRequest request) {
    if (!RequestGuard.isMultipart(request)) {
      return ofParameters(request);
    }
    try {
      return readParts(request);
    } catch (IOException e) {
      throw Problem.invalidRequest("The form did not arrive whole.");
    }
  }

  static Submission ofParameters(HttpServletRequest request) {
    return new Submission(Parameters.asSent(request), Optional.empty());
  }

  List<String> all(String name) {
    return values.getOrDefault(name, List.of()).stream()
        .map(value -> value.replace("\r\n", "\n"))
        .toList();
  }

  String one(String name) {
    return all(name).stream().findFirst().orElse("");
  }

  private static Submission readParts(HttpServletRequest request) throws IOException {
    FileUpload upload = new FileUpload();
    upload.setHeaderEncoding("UTF-8");
    upload.setPartHeaderSizeMax(2048);
    // Above any file that the API takes; it bounds what comes before the first part too.
    upload.setSizeMax(64 << 20);
    Map<String, List<String>> values = new HashMap<>();
    int left = MAX_BYTES;
    FileItemIterator parts = upload.getItemIterator(new ServletRequestContext(request));
    for (int count = 1; parts.hasNext(); count++) {
      FileItemStream part = parts.next();
      if (!part.isFormField()) {
        // So that the same form with another file is not taken for a repeat.
        values.put("file name", List.of(String.valueOf(part.getName())));
        return new Submission(values, Optional.of(part.openStream()));
      }
      byte[] value = part.openStream().readNBytes(left + 1);
      left -= value.length + part.getFieldName().length();
      if (left < 0 || count > MAX_FIELDS) {
        throw new Problem(
            413, "invalid_request", "The form has more than 5,000 fields or 1 MB of text.");
      }
      String text = new String(value, UTF_8);
      if (text.indexOf(0) >= 0) {
        throw Problem.invalidRequest("The form has a NUL byte.");
      }
      values.computeIfAbsent(part.getFieldName(), name -> new ArrayList<>()).add(text);
    }
    return new Submission(values, Optional.empty());
  }
}
