package org.alarmgate.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Tls;
import org.alarmgate.fhir.ehr.HapiEhr;

/** Self-signed certificates made with the JDK's keytool, each its own authority. */
public record Certificates(Path folder) {
  public static final String PASSWORD = "keystore-secret";

  /** Makes {@code NAME.p12} and {@code NAME.pem}, for a subject such as {@code ip:127.0.0.1}. */
  public void make(String name, String subject) throws Exception {
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "key",
                "-dname",
                "CN=" + name,
                "-ext",
                "san=" + subject,
                "-keystore",
                keystore(name).toString(),
                "-storepass",
                PASSWORD)
            .start();
    assertThat(keytool.waitFor()).isZero();
    byte[] certificate =
        KeyStore.getInstance(keystore(name).toFile(), PASSWORD.toCharArray())
            .getCertificate("key")
            .getEncoded();
    Files.writeString(folder.resolve(name + ".pem"), HapiEhr.pem("CERTIFICATE", certificate));
  }

  public Path keystore(String name) {
    return folder.resolve(name + ".p12");
  }

  /** One file of several certificates. */
  public Path trust(String... names) throws IOException {
    Path file = folder.resolve(String.join("+", names) + ".trust");
    Files.deleteIfExists(file);
    for (String name : names) {
      Files.write(
          file,
          Files.readAllBytes(folder.resolve(name + ".pem")),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
    return file;
  }

  /** For a peer that is {@code name}, or nobody if that is empty, and trusts the gateway. */
  public SSLContext peer(String name) throws IOException {
    return Tls.read(
            Settings.load(
                folder,
                folder,
                Map.of(),
                Map.of(
                    "tls.keystore",
                    name.isEmpty() ? "" : keystore(name).toString(),
                    "tls.password",
                    PASSWORD,
                    "tls.trust",
                    trust("gateway").toString())))
        .context();
  }
}
