package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.text.Normalizer;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.AuditTrail;
import org.alarmgate.ledger.UserChanges;

/**
 * The local users, in the file {@code users} of a data folder. It is not in the ledger, so that a
 * command can change it while the gateway runs.
 */
public final class Accounts {
  private static final int MIN_PASSWORD = 12;
  private static final int MAX_PASSWORD = 1024;

  /** OWASP's figure for PBKDF2-HMAC-SHA256. Each line keeps its own, so it can be raised. */
  private static final int ITERATIONS = 600_000;

  private static final String NAME = "[a-z0-9][a-z0-9._@-]{0,63}";
  private static final Pattern LINE =
      Pattern.compile(
          "("
              + NAME
              + ") (display|auditor|viewer|reviewer|engineer) pbkdf2-sha256 ([1-9]\\d{0,7}) (\\S+) (\\S+)");

  /** A user with a hashed password. */
  record Account(User user, int iterations, String salt, String hash) {
    boolean opensWith(String password) {
      return Secrets.matches(hash, derive(password, salt, iterations));
    }

    /** Changes with the role or the password, and tells nothing of them. */
    String fingerprint() {
      return Secrets.digest(line());
    }

    String line() {
      return "%s %s pbkdf2-sha256 %s %s %s\n"
          .formatted(user.name(), user.role(), iterations, salt, hash);
    }
  }

  /** The file's sound lines, and what is wrong with the first that is not. */
  record Contents(Map<String, Account> accounts, Optional<String> problem) {}

  private final Path folder;
  private final Path file;
  private final Clock clock;

  public Accounts(Path dataDir, Clock clock) {
    this.clock = clock;
    this.folder = dataDir;
    this.file = dataDir.resolve("users");
  }

  /** Refuses a file with a damaged line. */
  public List<User> users() {
    return whole().values().stream().map(Account::user).toList();
  }

  /** A damaged line locks out its own user, and no other. */
  Contents read() {
    Map<String, Account> accounts = new TreeMap<>();
    List<String> problems = new ArrayList<>();
    List<String> lines =
        Files.exists(file) ? TextFiles.read(file, 4 << 20).lines().toList() : List.of();
    for (int i = 0; i < lines.size(); i++) {
      Matcher line = LINE.matcher(lines.get(i).strip());
      if (line.matches()) {
        User user = new User(line.group(1), Words.parse(Role.class, line.group(2)).orElseThrow());
        accounts.put(
            user.name(),
            new Account(user, Integer.parseInt(line.group(3)), line.group(4), line.group(5)));
      } else if (!lines.get(i).isBlank()) {
        problems.add(
            "the file 'users' in data-dir: line "
                + (i + 1)
                + " is damaged; delete it and add its user again");
      }
    }
    return new Contents(accounts, problems.stream().findFirst());
  }

  /** Adds a user, or replaces the role and password of one. */
  public User put(String name, Role role, String password) {
    String key = name.toLowerCase(Locale.ROOT);
    if (!key.matches(NAME)) {
      throw new BadInputException(
          "the name: expected up to 64 letters, digits and . _ @ -, starting with a letter or digit");
    }
    if (password.length() < MIN_PASSWORD || password.length() > MAX_PASSWORD) {
      throw new BadInputException(
          "the password: expected " + MIN_PASSWORD + " to " + MAX_PASSWORD + " characters");
    }
    String salt = Secrets.fresh();
    Account account =
        new Account(new User(key, role), ITERATIONS, salt, derive(password, salt, ITERATIONS));
    change(
        key,
        accounts -> {
          Account old = accounts.put(key, account);
          return old == null
              ? Map.entry("add-user", role.toString())
              : Map.entry(
                  "reset-password",
                  old.user().role() == role
                      ? role.toString()
                      : role + ", in place of " + old.user().role());
        });
    return account.user();
  }

  public void remove(String name) {
    String key = name.toLowerCase(Locale.ROOT);
    change(
        key,
        accounts -> {
          Account old = accounts.remove(key);
          if (old == null) {
            throw new BadInputException(file + ": has no user '" + name + "'");
          }
          return Map.entry("remove-user", old.user().role().toString());
        });
  }

  Optional<Account> find(String name) {
    return Optional.ofNullable(read().accounts().get(name));
  }

  /** Takes as long for a name that is unknown, so that the time tells nothing. */
  Optional<Account> check(String name, String password) {
    Optional<Account> account = find(name);
    boolean opens =
        account
            .orElseGet(() -> new Account(new User(name, Role.VIEWER), ITERATIONS, "none", ""))
            .opensWith(password);
    return account.filter(found -> opens);
  }

  private Map<String, Account> whole() {
    Contents contents = read();
    if (contents.problem().isPresent()) {
      throw new BadInputException(contents.problem().get());
    }
    return contents.accounts();
  }

  /** {@code edit} gives the action and the detail for the audit trail. */
  private void change(String name, Function<Map<String, Account>, Map.Entry<String, String>> edit) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
      }
      try (FileChannel lock =
          FileChannel.open(
              folder.resolve(".users.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        var unusedUntilClosed = lock.lock();
        Map<String, Account> accounts = whole();
        Map.Entry<String, String> done = edit.apply(accounts);
        AuditTrail.Entry entry =
            new AuditTrail.Entry(
                clock.instant(),
                "(command line)",
                done.getKey(),
                name,
                done.getValue() + "; by the system's user " + System.getProperty("user.name"));
        write(folder.resolve(UserChanges.fileName(entry)), UserChanges.text(entry));
        write(file, accounts.values().stream().map(Account::line).collect(Collectors.joining()));
      }
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be written (" + e + ")", e);
    }
  }

  private void write(Path target, String text) throws IOException {
    // A temporary file is made for its owner only.
    Path draft = Files.createTempFile(folder, ".users", ".new");
    Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    // A command run as root must leave a file that the gateway's own user can read.
    if (!Files.getOwner(draft).equals(Files.getOwner(folder))
        && "root".equals(System.getProperty("user.name"))) {
      Files.setOwner(draft, Files.getOwner(folder));
    }
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  private static String derive(String password, String salt, int iterations) {
    // The same letters can be typed as different code points on different keyboards.
    char[] characters = Normalizer.normalize(password, Normalizer.Form.NFKC).toCharArray();
    try {
      return Secrets.encode(
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
              .generateSecret(new PBEKeySpec(characters, salt.getBytes(UTF_8), iterations, 256))
              .getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
