package org.alarmgate.gateway.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;

/** A model that can be replaced while it is in use. Thread-safe. */
public final class ReloadableModel implements Scorer, AutoCloseable {
  /** Closing a model that is running would crash the process, so its last user closes it. */
  private static final class Shared {
    private final OnnxScorer scorer;
    private final AtomicInteger users = new AtomicInteger(1);

    Shared(OnnxScorer scorer) {
      this.scorer = scorer;
    }

    void leave() {
      if (users.decrementAndGet() == 0) {
        scorer.close();
      }
    }
  }

  private final Reloadable<OnnxScorer> files;
  private volatile Shared current;
  private boolean closed;

  /** With no folder, the model inside the jar. */
  ReloadableModel(String subject, Optional<Path> folder) {
    files =
        new Reloadable<>(
            subject,
            () -> folder.map(ReloadableModel::list).orElse(List.of()),
            () -> folder.map(OnnxScorer::load).orElseGet(ShippedFiles::model),
            this::replace,
            Reloadable::texts);
    current = new Shared(files.get());
  }

  Reloadable<OnnxScorer> files() {
    return files;
  }

  @Override
  public String model() {
    return current.scorer.model();
  }

  @Override
  public Duration history() {
    return current.scorer.history();
  }

  @Override
  public Assessment assess(Kind kind, Evidence evidence) {
    Shared used;
    synchronized (this) {
      if (closed) {
        return Assessment.unscored("the gateway is stopping", model());
      }
      used = current;
      used.users.incrementAndGet();
    }
    try {
      return used.scorer.assess(kind, evidence);
    } finally {
      used.leave();
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      current.leave();
    }
  }

  private synchronized void replace(OnnxScorer next) {
    if (closed) {
      next.close();
      return;
    }
    Shared old = current;
    current = new Shared(next);
    old.leave();
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> all = Files.list(folder)) {
      return all.sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }
}
