package org.alarmgate.motion;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import javax.net.ssl.SSLException;
import org.alarmgate.alarm.BadInputException;

/** Where a network camera is. Its URL may hold a password, so no message quotes it. */
final class Address {
  private final URI url;
  private final String scheme;

  Address(URI url) {
    this.url = url;
    this.scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
    if (!List.of("http", "https", "rtsp", "rtsps").contains(scheme)) {
      throw new BadInputException(
          "a camera's URL must begin with http://, https://, rtsp:// or rtsps://");
    }
    if (url.getHost() == null || url.getPort() > 0xFFFF) {
      throw new BadInputException(
          "a camera's URL has no valid host and port; in a password, write @ as %40, / as %2F and"
              + " # as %23");
    }
  }

  Video open(String ffmpeg, Duration timeout) throws IOException {
    // The rate is not used: a camera's frames are stamped as they arrive.
    return scheme.startsWith("rtsp")
        ? Ffmpeg.ofRtsp(ffmpeg, url, timeout)
        : new MjpegVideo(get(timeout), 1);
  }

  /** Unlike HttpClient, this connection can limit the wait for each read of an endless body. */
  private InputStream get(Duration timeout) throws IOException {
    String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
    HttpURLConnection http =
        (HttpURLConnection) URI.create(this + url.getRawPath() + query).toURL().openConnection();
    http.setConnectTimeout((int) timeout.toMillis());
    http.setReadTimeout((int) timeout.toMillis());
    http.setUseCaches(false);
    // A redirect would take the password along.
    http.setInstanceFollowRedirects(false);
    http.setRequestProperty("Accept", "multipart/x-mixed-replace, */*");
    if (url.getUserInfo() != null) {
      String user = url.getUserInfo().contains(":") ? url.getUserInfo() : url.getUserInfo() + ":";
      http.setRequestProperty(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
    }
    try {
      requireStream(http);
      return http.getInputStream();
    } catch (IOException e) {
      http.disconnect();
      throw e;
    }
  }

  private static void requireStream(HttpURLConnection http) throws IOException {
    int status = http.getResponseCode();
    if (status == 401 || status == 403) {
      throw new IOException(
          "HTTP " + status + ": check the user, the password, and that basic authentication is on");
    }
    if (status != 200) {
      throw new IOException("HTTP " + status + ", expected an MJPEG stream");
    }
    String type = String.valueOf(http.getContentType()).toLowerCase(Locale.ROOT);
    if (type.startsWith("text/") || type.startsWith("application/json")) {
      throw new IOException("the URL gives a page of text, expected an MJPEG stream");
    }
  }

  /** A failure in words. Only this package's own plain IOExceptions are quoted. */
  static String describe(Exception e) {
    if (e instanceof UnknownHostException) {
      return "the host is unknown";
    }
    if (e instanceof ConnectException) {
      return "the connection was refused";
    }
    if (e instanceof SocketTimeoutException) {
      return "no frames come";
    }
    if (e instanceof SSLException) {
      return "TLS failed: check that Java's trust store holds the camera's certificate";
    }
    StackTraceElement[] trace = e.getStackTrace();
    boolean ours =
        trace.length > 0 && trace[0].getClassName().startsWith(Address.class.getPackageName());
    return ours && (e instanceof IOException || e instanceof BadInputException)
        ? String.valueOf(e.getMessage())
        : "the stream broke (" + e.getClass().getSimpleName() + ")";
  }

  /** Without user, path and query, any of which may hold a secret. */
  @Override
  public String toString() {
    return scheme + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }
}
