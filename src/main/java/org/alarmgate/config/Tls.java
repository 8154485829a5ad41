package org.alarmgate.config;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Collections;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.input.Value;

/** The gateway's own certificate and whom it trusts, for connections in both directions. */
public record Tls(KeyManagerFactory keys, TrustManagerFactory trust) {
  private static final int MAX_BYTES = 4 << 20;

  /** What a listener asks of its peers. */
  public enum Level {
    OFF,
    ON,
    /** They must show a certificate too. */
    MUTUAL;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /** With no {@code tls.trust}, the authorities are the Java runtime's. */
  public static Tls read(Settings settings) {
    return new Tls(
        keys(
            settings.get(Setting.TLS_KEYSTORE),
            settings.get(Setting.TLS_PASSWORD).text().toCharArray()),
        trust(settings.get(Setting.TLS_TRUST)));
  }

  public SSLContext context() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has TLS", e);
    }
  }

  private static KeyManagerFactory keys(Value file, char[] password) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(file.text().isEmpty() ? null : content(file), password);
      boolean hasKey = file.text().isEmpty();
      for (String alias : Collections.list(store.aliases())) {
        hasKey |= store.isKeyEntry(alias);
      }
      if (!hasKey) {
        throw file.error("holds no private key");
      }
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password);
      return keys;
    } catch (IOException | GeneralSecurityException e) {
      throw file.error("expected a PKCS #12 file that tls.password opens (" + e.getMessage() + ")");
    }
  }

  private static TrustManagerFactory trust(Value file) {
    try {
      KeyStore store = null;
      if (!file.text().isEmpty()) {
        store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (Certificate authority :
            CertificateFactory.getInstance("X.509").generateCertificates(content(file))) {
          store.setCertificateEntry("authority-" + store.size(), authority);
        }
        if (store.size() == 0) {
          throw file.error("holds no certificate");
        }
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (IOException | GeneralSecurityException e) {
      throw file.error("expected certificates as PEM (" + e.getMessage() + ")");
    }
  }

  private static InputStream content(Value file) {
    return new ByteArrayInputStream(TextFiles.bytes(Path.of(file.text()), MAX_BYTES));
  }
}
