package dev.lintel.base.api;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayOutputStream;
import org.jspecify.annotations.Nullable;

/** Keeps the body of the API's answer, and lets nothing of it through to the browser's. */
final class LocalResponse extends HttpServletResponseWrapper {
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();

  LocalResponse(HttpServletResponse during) {
    super(during);
  }

  byte[] body() {
    return body.toByteArray();
  }

  @Override
  public void setStatus(int status) {}

  @Override
  public void setHeader(String name, @Nullable String value) {}

  @Override
  public void addHeader(String name, String value) {}

  @Override
  public void setContentType(@Nullable String type) {}

  @Override
  public void setCharacterEncoding(@Nullable String encoding) {}

  @Override
  public void setContentLengthLong(long length) {}

  @Override
  public void flushBuffer() {}

  @Override
  public ServletOutputStream getOutputStream() {
    return new ServletOutputStream() {
      @Override
      public void write(int value) {
        body.write(value);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        body.write(bytes, offset, length);
      }

      @Override
      public boolean isReady() {
        return true;
      }

      @Override
      public void setWriteListener(WriteListener listener) {
        throw new IllegalStateException("It is written by blocking");
      }
    };
  }
}
