package org.alarmgate.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Motion;
import org.alarmgate.signal.MotionLevels;
import org.alarmgate.simulator.Scene;
import org.alarmgate.simulator.SceneRenderer;
import org.alarmgate.simulator.SimulatedCamera;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CameraTest {
  private static final Duration LONG = Duration.ofSeconds(60);
  private static final Duration PAUSE = Duration.ofMillis(20);
  private static final Camera.Settings PATIENT = new Camera.Settings(LONG, PAUSE, Ffmpeg.PROGRAM);

  private final SceneRenderer renderer = new SceneRenderer(256, 160);
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final List<Instant> times = new CopyOnWriteArrayList<>();
  private final List<Motion> classes = new CopyOnWriteArrayList<>();
  private final FrameClock clock = new FrameClock();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  /** A tenth of a second passes with each frame that is stamped. */
  private static final class FrameClock extends Clock {
    static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    final AtomicInteger frames = new AtomicInteger();

    @Override
    public Instant instant() {
      return START.plusMillis(100L * frames.getAndIncrement());
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  @AfterEach
  void closeAll() throws Exception {
    ended.complete(null);
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  @Test
  void followsTheScenesOfTheSimulatedCamera() throws IOException {
    SimulatedCamera simulated = new SimulatedCamera();
    opened.push(simulated);
    Camera camera = new Camera(simulated.url(), Region.parse(simulated.bed()), clock, this::note);
    opened.push(camera);

    await().atMost(LONG).until(() -> !classes.isEmpty());
    assertThat(classes).containsOnly(Motion.RED);
    simulated.show(Scene.PATIENT_MOVING);
    await().atMost(LONG).until(() -> classes.contains(Motion.ORANGE));
    assertThat(classes).doesNotContain(Motion.GREEN);
    simulated.show(Scene.STAFF_HANDLING);
    await().atMost(LONG).until(() -> classes.contains(Motion.GREEN) && camera.problem().isEmpty());
    assertThat(times)
        .isSorted()
        .doesNotHaveDuplicates()
        .allMatch(time -> time.toEpochMilli() % 1000 == 0);
    assertThat(times.get(0)).isAfterOrEqualTo(FrameClock.START);
  }

  @Test
  void sendsThePasswordAndComesBackAfterErrorsAndBrokenStreams() throws IOException {
    List<String> requests = new CopyOnWriteArrayList<>();
    URI url =
        serve(
            exchange -> {
              requests.add(
                  exchange.getRequestURI()
                      + " "
                      + exchange.getRequestHeaders().getFirst("Authorization"));
              if (requests.size() == 1) {
                exchange.sendResponseHeaders(503, -1);
              } else {
                stream(exchange, requests.size() == 2 ? 2 : Integer.MAX_VALUE, null);
              }
            });
    watch(url, PATIENT, this::note);

    await().atMost(LONG).until(() -> !classes.isEmpty());
    // nurse:s@cret
    assertThat(requests).hasSize(3).containsOnly("/video?token=hush Basic bnVyc2U6c0BjcmV0");
  }

  @ParameterizedTest
  @CsvSource({
    "401, image/jpeg, check the user",
    "302, image/jpeg, HTTP 302",
    "200, text/html, page of text",
    "200, image/jpeg, the stream ended"
  })
  void s11_saysWhatIsWrongWithoutTheUrlsSecrets(int status, String type, String problem)
      throws IOException {
    URI url =
        serve(
            exchange -> {
              exchange.getResponseHeaders().set("Content-Type", type);
              exchange.getResponseHeaders().set("Location", "/elsewhere");
              exchange.sendResponseHeaders(status, -1);
            });
    Camera camera = watch(url, PATIENT, this::note);
    awaitProblem(camera, problem);
    assertThat(camera + " " + camera.problem()).doesNotContain("cret", "nurse", "hush");
  }

  @Test
  void aCameraThatFallsSilentIsCalledAgain() throws IOException {
    AtomicInteger calls = new AtomicInteger();
    URI url =
        serve(
            exchange -> {
              calls.incrementAndGet();
              stream(exchange, 1, null);
              ended.join();
            });
    Camera camera = watch(url, new Camera.Settings(Duration.ofMillis(200), PAUSE, ""), this::note);
    awaitProblem(camera, "no frames come");
    await().atMost(LONG).until(() -> calls.get() > 1);
    assertThat(classes).isEmpty();
  }

  @Test
  void aFrozenCameraGivesNothing() throws IOException {
    byte[] same = renderer.jpeg(Scene.STAFF_HANDLING, 0);
    awaitProblem(
        watch(serve(e -> stream(e, Integer.MAX_VALUE, same)), PATIENT, this::note), "frozen");
    assertThat(classes).isEmpty();
  }

  @Test
  void aBedOutsideThePictureIsAProblem() throws IOException {
    byte[] small = new SceneRenderer(96, 64).jpeg(Scene.STILL, 0);
    awaitProblem(
        watch(serve(e -> stream(e, Integer.MAX_VALUE, small)), PATIENT, this::note),
        "outside the 96x64 picture");
  }

  @Test
  void framesAreDroppedWhileTheConsumerIsSlowAndItsFailureStopsNothing() throws IOException {
    AtomicInteger resumedAtFrame = new AtomicInteger();
    watch(
        serve(exchange -> stream(exchange, Integer.MAX_VALUE, null)),
        PATIENT,
        (time, levels) -> {
          note(time, levels);
          if (times.size() == 1) {
            int from = clock.frames.get();
            await().atMost(LONG).until(() -> clock.frames.get() > from + 50);
            resumedAtFrame.set(clock.frames.get());
            throw new IllegalStateException("the route is stopped");
          }
        });
    await().atMost(LONG).until(() -> times.size() > 1);
    assertThat(times.get(1))
        .isAfterOrEqualTo(FrameClock.START.plusSeconds(resumedAtFrame.get() / 10 - 1));
  }

  @Test
  void closingHangsUp() throws IOException {
    CompletableFuture<Void> hungUp = new CompletableFuture<>();
    URI url =
        serve(
            exchange -> {
              try {
                stream(exchange, Integer.MAX_VALUE, null);
              } catch (IOException e) {
                hungUp.complete(null);
              }
            });
    Camera camera = watch(url, PATIENT, this::note);
    await().atMost(LONG).until(() -> clock.frames.get() > 0);
    camera.close();
    assertThat(hungUp).succeedsWithin(LONG);
  }

  @Test
  void readsRtspThroughFfmpeg(@TempDir Path folder) throws IOException {
    ByteArrayOutputStream mjpeg = new ByteArrayOutputStream();
    for (int i = 0; i < 26; i++) {
      mjpeg.write(renderer.jpeg(Scene.STAFF_HANDLING, i / 13.0));
    }
    Path h264 =
        Clips.convert(
            Files.write(folder.resolve("in.mjpeg"), mjpeg.toByteArray()),
            "-vf settb=1/13,setpts=N -r 13 -pix_fmt yuv420p -profile:v baseline",
            folder.resolve("out.h264"));
    RtspCamera rtsp = new RtspCamera(Files.readAllBytes(h264));
    opened.push(rtsp);
    watch(rtsp.url(), PATIENT, this::note);
    await().atMost(LONG).until(() -> classes.contains(Motion.GREEN));
  }

  @Test
  void rtspWithoutFfmpegSaysSo() throws IOException {
    RtspCamera rtsp = new RtspCamera(new byte[0]);
    opened.push(rtsp);
    awaitProblem(
        watch(rtsp.url(), new Camera.Settings(LONG, PAUSE, Clips.NO_FFMPEG), this::note),
        "RTSP needs ffmpeg");
  }

  @ParameterizedTest
  @CsvSource({"ftp://nurse:secret@127.0.0.1/", "http://nurse:se@cret@127.0.0.1/", "video.mp4"})
  void refusesAUrlThatIsNoCameras(URI url) {
    assertThatThrownBy(() -> new Address(url))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("cret");
  }

  private void note(Instant time, MotionLevels levels) {
    times.add(time);
    classes.add(levels.motion());
  }

  private Camera watch(
      URI url, Camera.Settings settings, BiConsumer<Instant, MotionLevels> consumer) {
    Camera camera = new Camera(url, Region.parse(renderer.bed()), clock, consumer, settings);
    opened.push(camera);
    return camera;
  }

  private static void awaitProblem(Camera camera, String words) {
    await()
        .atMost(LONG)
        .untilAsserted(() -> assertThat(camera.problem().orElse("")).contains(words));
  }

  private URI serve(HttpHandler handler) throws IOException {
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    ExecutorService threads = Executors.newCachedThreadPool();
    server.setExecutor(threads);
    server.createContext(
        "/video",
        exchange -> {
          try (exchange) {
            handler.handle(exchange);
          }
        });
    server.start();
    opened.push(threads::shutdownNow);
    opened.push(() -> server.stop(0));
    int port = server.getAddress().getPort();
    return URI.create("http://nurse:s%40cret@127.0.0.1:" + port + "/video?token=hush");
  }

  /** Sends a still scene, or one picture again and again, at a camera's pace. */
  private void stream(HttpExchange exchange, int frames, byte[] repeated) throws IOException {
    SceneRenderer own = new SceneRenderer(256, 160);
    exchange.sendResponseHeaders(200, 0);
    for (int i = 0; i < frames && !ended.isDone(); i++) {
      exchange.getResponseBody().write(repeated == null ? own.jpeg(Scene.STILL, 0) : repeated);
      exchange.getResponseBody().flush();
      ended.copy().completeOnTimeout(null, 20, TimeUnit.MILLISECONDS).join();
    }
  }
}
