package org.alarmgate.cli.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.Objects;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.config.Setting;
import org.alarmgate.console.Accounts;
import org.alarmgate.console.Role;
import org.alarmgate.console.User;
import org.alarmgate.input.Value;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate user}. A running gateway follows each change at once. */
@Command(
    name = "user",
    description = "Adds, removes and lists the console's local users.",
    subcommands = {UserCommand.Add.class, UserCommand.Remove.class, UserCommand.Show.class})
public final class UserCommand {
  private static Accounts accounts(Configuration configuration) {
    return new Accounts(
        Path.of(configuration.settings().get(Setting.DATA_DIR).text()), Clock.systemUTC());
  }

  @Command(
      name = "add",
      description =
          "Adds a user, or gives one a new role and password. The password is asked for, or read from standard input.")
  static final class Add implements Runnable {
    @Spec private CommandSpec spec;
    @Mixin private Configuration configuration;

    @Parameters(paramLabel = "NAME")
    private String name;

    @Option(
        names = "--role",
        required = true,
        description = "viewer, reviewer, engineer, auditor or display.")
    private String role;

    @Override
    public void run() {
      Role given = new Value("--role", role).word(Role.class);
      User user = accounts(configuration).put(name, given, password());
      spec.commandLine().getOut().println(user.name() + " can sign in as " + user.role());
    }

    /** Never an argument, which other users of the machine could see. */
    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17.
    private static String password() {
      java.io.Console terminal = System.console();
      if (terminal == null) {
        try {
          return Objects.requireNonNullElse(
              new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine(), "");
        } catch (IOException e) {
          throw new BadInputException("the password: cannot be read from standard input", e);
        }
      }
      char[] first = terminal.readPassword("Password: ");
      if (first == null || !Arrays.equals(first, terminal.readPassword("Again: "))) {
        throw new BadInputException("the passwords differ");
      }
      return new String(first);
    }
  }

  @Command(name = "remove", description = "Removes a user, who is signed out at once.")
  static final class Remove implements Runnable {
    @Mixin private Configuration configuration;

    @Parameters(paramLabel = "NAME")
    private String name;

    @Override
    public void run() {
      accounts(configuration).remove(name);
    }
  }

  @Command(name = "list", description = "Prints each user's name and role.")
  static final class Show implements Runnable {
    @Spec private CommandSpec spec;
    @Mixin private Configuration configuration;

    @Override
    public void run() {
      accounts(configuration)
          .users()
          .forEach(user -> spec.commandLine().getOut().println(user.name() + " " + user.role()));
    }
  }
}
