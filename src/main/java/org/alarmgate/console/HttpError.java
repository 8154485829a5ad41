package org.alarmgate.console;

/** Ends a request with an HTTP status. The text goes to the user, and holds no secret. */
final class HttpError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpError(int status, String problem) {
    super(problem);
    this.status = status;
  }

  Response response() {
    Response response = Response.error(status, String.valueOf(getMessage()));
    return status == 401 ? response.with("WWW-Authenticate", "Bearer") : response;
  }
}
