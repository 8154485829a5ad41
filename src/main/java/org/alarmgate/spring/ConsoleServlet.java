package org.alarmgate.spring;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.alarmgate.console.Console;
import org.alarmgate.console.Request;
import org.alarmgate.console.Response;
import org.jspecify.annotations.Nullable;

/** Serves the {@link Console} below a path of the application's own server. */
final class ConsoleServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  private final transient Supplier<Console> factory;
  private transient volatile @Nullable Console console;

  ConsoleServlet(Supplier<Console> factory) {
    this.factory = factory;
  }

  @Override
  public void init() {
    console = factory.get();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String root = request.getContextPath() + request.getServletPath();
    if (request.getPathInfo() == null) {
      // The page names its scripts relative to itself.
      response.sendRedirect(root + "/");
      return;
    }
    Response answer =
        requireNonNull(console)
            .handle(
                new Request(
                    request.getMethod(),
                    request.getScheme(),
                    root,
                    request.getRequestURI().substring(root.length()),
                    Objects.requireNonNullElse(request.getQueryString(), ""),
                    name -> Objects.requireNonNullElse(request.getHeader(name), ""),
                    request.getInputStream().readNBytes(Console.MAX_BODY_BYTES + 1)));
    response.setStatus(answer.status());
    response.setContentType(answer.contentType());
    answer.headers().forEach(header -> response.addHeader(header.getKey(), header.getValue()));
    response.getOutputStream().write(answer.body());
  }
}
