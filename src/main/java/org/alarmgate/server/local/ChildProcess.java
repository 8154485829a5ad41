package org.alarmgate.server.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A program that can be started, signalled and started again. Its output goes to a file. */
public final class ChildProcess {
  private static final Duration START = Duration.ofMinutes(3);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int TAIL_LINES = 15;

  /** No child outlives this process, unless that is killed outright. */
  private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> RUNNING.forEach(Process::destroyForcibly)));
  }

  private final String name;
  private final ProcessBuilder builder;
  private final Path log;
  private volatile @Nullable Process process;

  ChildProcess(String name, List<String> command, Map<String, String> environment, Path log) {
    this.name = name;
    this.log = log;
    builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder.environment().putAll(environment);
  }

  ChildProcess in(Path folder) {
    builder.directory(folder.toFile());
    return this;
  }

  void start() throws IOException {
    Process started = builder.start();
    RUNNING.add(started);
    var unused = started.onExit().thenAccept(RUNNING::remove);
    process = started;
  }

  /** Runs it to its end, which must be a success. */
  void run() throws IOException, InterruptedException {
    start();
    try {
      if (requireNonNull(process).waitFor() != 0) {
        throw failure("failed");
      }
    } finally {
      kill();
    }
  }

  void await(BooleanSupplier ready) throws IOException, InterruptedException {
    long began = System.nanoTime();
    while (!ready.getAsBoolean()) {
      if (requireNonNull(process).waitFor(POLL.toMillis(), TimeUnit.MILLISECONDS)) {
        throw failure("has ended");
      }
      if (System.nanoTime() - began > START.toNanos()) {
        throw failure("is not ready after " + START.toMinutes() + " minutes");
      }
    }
  }

  public long pid() {
    return requireNonNull(process).pid();
  }

  public CompletableFuture<Process> onExit() {
    return requireNonNull(process).onExit();
  }

  /** With that of its own children, and without Java's compilers, whose work is not lasting. */
  public Duration cpu() {
    ProcessHandle handle = requireNonNull(process).toHandle();
    return Stream.concat(Stream.of(handle), handle.descendants())
        .flatMap(each -> each.info().totalCpuDuration().stream())
        .reduce(Duration.ZERO, Duration::plus)
        .minus(compiling());
  }

  /** Zero where there is no Linux /proc to tell. */
  private Duration compiling() {
    long nanos = 0;
    try (Stream<Path> threads = Files.list(Path.of("/proc", Long.toString(pid()), "task"))) {
      for (Path thread : threads.toList()) {
        try {
          if (Files.readString(thread.resolve("comm")).contains("CompilerThre")) {
            nanos += Long.parseLong(Files.readString(thread.resolve("schedstat")).split(" ", 2)[0]);
          }
        } catch (IOException ended) {
          // Another thread, which has ended meanwhile.
        }
      }
    } catch (IOException e) {
      return Duration.ZERO;
    }
    return Duration.ofNanos(nanos);
  }

  /** Such as {@code STOP} or {@code CONT}. Nothing happens if it is not running. */
  public void signal(String signal) throws IOException {
    Process running = process;
    if (running != null && running.isAlive()) {
      new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", signal, Long.toString(running.pid()))
          .start()
          .onExit()
          .join();
    }
  }

  /** Waits for it to end, and kills it if it takes too long. */
  public void awaitEnd(Duration timeout) {
    Process running = process;
    if (running != null) {
      running
          .onExit()
          .completeOnTimeout(running, timeout.toMillis(), TimeUnit.MILLISECONDS)
          .join()
          .destroyForcibly()
          .onExit()
          .join();
    }
  }

  /** SIGKILL. */
  public void kill() {
    awaitEnd(Duration.ZERO);
  }

  /** Of all its runs. */
  public List<String> log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8).lines().toList();
  }

  private IOException failure(String what) throws IOException {
    List<String> lines = log();
    return new IOException(
        name
            + " "
            + what
            + ":\n"
            + String.join(
                "\n", lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size())));
  }
}
