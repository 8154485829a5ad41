package org.alarmgate.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A ceiling camera that serves MJPEG on a free loopback port, in real time. */
public final class SimulatedCamera implements AutoCloseable {
  /** Half the picture of Muroi et al. each way, to keep a demo light, at their rate. */
  private static final int WIDTH = 512;

  private static final int HEIGHT = 320;
  private static final long FRAME_NANOS = TimeUnit.SECONDS.toNanos(1) / 13;

  private final SceneRenderer renderer = new SceneRenderer(WIDTH, HEIGHT);
  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "alarmgate-simulated-camera");
            thread.setDaemon(true);
            return thread;
          });
  private volatile Scene scene = Scene.STILL;

  /** Starts with a still patient. */
  public SimulatedCamera() throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/video.mjpg", this::stream);
    server.setExecutor(threads);
    server.start();
  }

  public URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/video.mjpg");
  }

  /** The bed's region, as {@code X,Y,W,H}. */
  public String bed() {
    return renderer.bed();
  }

  /** Takes effect with the next frame. May be called from any thread. */
  public void show(Scene next) {
    scene = next;
  }

  private void stream(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange
          .getResponseHeaders()
          .set("Content-Type", "multipart/x-mixed-replace; boundary=frame");
      exchange.sendResponseHeaders(200, 0);
      OutputStream out = exchange.getResponseBody();
      long start = System.nanoTime();
      while (!threads.isShutdown()) {
        byte[] jpeg;
        synchronized (renderer) {
          jpeg = renderer.jpeg(scene, (System.nanoTime() - start) / 1e9);
        }
        String head = "--frame\r\nContent-Type: image/jpeg\r\nContent-Length: " + jpeg.length;
        out.write((head + "\r\n\r\n").getBytes(US_ASCII));
        out.write(jpeg);
        out.write("\r\n".getBytes(US_ASCII));
        out.flush();
        TimeUnit.NANOSECONDS.sleep(FRAME_NANOS - (System.nanoTime() - start) % FRAME_NANOS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
