package org.alarmgate.console;

import java.util.function.Supplier;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;

/** Names what a session was opened with, and tells whether that is still as it was. Thread-safe. */
final class Credentials {
  private static final String LOCAL = "local ";

  private final Accounts accounts;
  private final String token;
  private final String issuer;

  private final Supplier<String> nodeName;

  Credentials(Settings settings, Accounts accounts, Supplier<String> nodeName) {
    this.accounts = accounts;
    this.token = settings.get(Setting.API_TOKEN).text();
    this.issuer = settings.get(Setting.OIDC_ISSUER).text();
    this.nodeName = nodeName;
  }

  String of(Accounts.Account account) {
    return here() + account.fingerprint();
  }

  String ofToken() {
    return "token " + Secrets.digest("session:" + token);
  }

  String ofProvider() {
    return "oidc " + issuer;
  }

  /** Each node has users of its own, and ends their sessions in the ledger when they change. */
  boolean holds(String name, String credential) {
    if (credential.startsWith(here())) {
      return accounts.find(name).map(this::of).filter(credential::equals).isPresent();
    }
    return credential.startsWith(LOCAL)
        || credential.equals(ofToken())
        || credential.equals(ofProvider());
  }

  /** Begins the credentials of this node's own users. */
  private String here() {
    return LOCAL + nodeName.get() + " ";
  }
}
