package org.alarmgate.server.local;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.sql.PostgresLogin;

/** The machine's own PostgreSQL programs, serving a temporary database on loopback. */
public final class LocalPostgres implements AutoCloseable {
  private static final String USER = "alarmgate";

  /** PostgreSQL refuses to run as root. This is "nobody". */
  private static final int UNPRIVILEGED = 65_534;

  private final int port;
  private final String password;
  private final Path folder;
  private final ChildProcess initdb;
  private final ChildProcess server;

  /** Starts nothing. */
  public LocalPostgres() throws IOException {
    this(Optional.empty());
  }

  /** With a {@code primary}, which must be running at the first start, it is a standby of that. */
  LocalPostgres(Optional<LocalPostgres> primary) throws IOException {
    password = primary.map(other -> other.password).orElseGet(() -> UUID.randomUUID().toString());
    Path bin =
        programs()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "PostgreSQL's initdb was not found; install the server (on Debian, the package postgresql), or put its programs on the PATH"));
    port = TempResources.port();
    folder = Files.createTempDirectory("alarmgate-postgres-");
    Path secret = Files.writeString(folder.resolve("password"), password);
    List<String> as = List.of();
    if (Files.getAttribute(folder, "unix:uid").equals(0)) {
      Files.setAttribute(folder, "unix:uid", UNPRIVILEGED);
      Files.setAttribute(secret, "unix:uid", UNPRIVILEGED);
      as =
          List.of(
              "setpriv", "--reuid=" + UNPRIVILEGED, "--regid=" + UNPRIVILEGED, "--clear-groups");
    }
    initdb =
        primary.isPresent()
            ? child(
                as,
                bin.resolve("initdb").toRealPath().resolveSibling("pg_basebackup"),
                "-R",
                "-c",
                "fast",
                "-d",
                "host=127.0.0.1 port="
                    + primary.get().port
                    + " user="
                    + USER
                    + " password="
                    + password)
            : child(
                as,
                bin.resolve("initdb"),
                "-U",
                USER,
                "--pwfile",
                secret.toString(),
                "-A",
                "scram-sha-256",
                "-E",
                "UTF8",
                "--no-locale",
                "--no-sync");
    server =
        child(
            as, bin.resolve("postgres"), "-h", "127.0.0.1", "-p", Integer.toString(port), "-k", "");
  }

  /**
   * The folder of PostgreSQL's server programs: on the PATH, or else the newest where Debian keeps
   * them.
   */
  public static Optional<Path> programs() {
    File[] versions =
        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    Stream<Path> debian =
        Arrays.stream(versions)
            .sorted(
                Comparator.<File>comparingInt(each -> each.getName().length())
                    .thenComparing(File::getName)
                    .reversed())
            .map(each -> each.toPath().resolve("bin"));
    return Stream.concat(
            Pattern.compile(File.pathSeparator)
                .splitAsStream(Objects.requireNonNullElse(System.getenv("PATH"), ""))
                .map(Path::of),
            debian)
        .filter(
            bin ->
                Files.isExecutable(bin.resolve("initdb"))
                    && Files.isExecutable(bin.resolve("postgres")))
        .findFirst()
        .map(Path::toAbsolutePath);
  }

  /** Returns once it takes connections. The data outlasts a {@link #crash}. */
  public void start() throws IOException, InterruptedException {
    if (!Files.exists(folder.resolve("data"))) {
      initdb.run();
    }
    server.start();
    server.await(this::answers);
  }

  /** Makes an empty database. */
  public PostgresLogin create(String name) throws IOException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    } catch (SQLException e) {
      throw new IOException("PostgreSQL: " + e.getMessage(), e);
    }
    return new PostgresLogin(url(name), USER, password);
  }

  public ChildProcess process() {
    return server;
  }

  /** Of the database in {@code login}, without the write-ahead log. */
  public long bytes(PostgresLogin login) throws IOException {
    try (Connection connection = DriverManager.getConnection(login.url(), USER, password);
        Statement statement = connection.createStatement();
        ResultSet size = statement.executeQuery("SELECT pg_database_size(current_database())")) {
      return size.next() ? size.getLong(1) : 0;
    } catch (SQLException e) {
      throw new IOException("PostgreSQL: " + e.getMessage(), e);
    }
  }

  /** Stops it with no checkpoint, so that the next start has to recover. */
  public void crash() throws IOException {
    server.signal("QUIT");
    server.awaitEnd(Duration.ofSeconds(10));
  }

  @Override
  public void close() throws IOException {
    crash();
    TempResources.remove(folder);
  }

  private ChildProcess child(List<String> as, Path program, String... arguments) {
    List<String> command = new ArrayList<>(as);
    command.addAll(List.of(program.toString(), "-D", folder.resolve("data").toString()));
    command.addAll(List.of(arguments));
    return new ChildProcess("PostgreSQL", command, Map.of(), folder.resolve("log")).in(folder);
  }

  private boolean answers() {
    try (Connection connection = connect()) {
      return connection.isValid(1);
    } catch (SQLException notYet) {
      return false;
    }
  }

  int port() {
    return port;
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(url("postgres"), USER, password);
  }

  private String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database;
  }
}
