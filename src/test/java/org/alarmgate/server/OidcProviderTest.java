package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Sign-in in Chromium through npm's oidc-provider, which .ci/run installs. */
@Slow
class OidcProviderTest extends GatewayTestBase {
  @Test
  void rolesComeFromUserinfoAndTheAddressOutlastsTheSignIn() throws Exception {
    String installed = System.getenv("ALARMGATE_TEST_OIDC_PROVIDER");
    Shared.require(
        installed != null,
        "needs oidc-provider in the folder that ALARMGATE_TEST_OIDC_PROVIDER names");
    int port = Wire.freePort();
    Process provider =
        new ProcessBuilder(
                "node",
                Path.of(installed, "provider.mjs").toString(),
                Integer.toString(port),
                gateway.url("/console/callback").toString())
            .redirectErrorStream(true)
            .start();
    try (Browser browser = new Browser()) {
      assertThat(provider.inputReader(UTF_8).lines().anyMatch("listening"::equals)).isTrue();
      start(
          "oidc.issuer=http://127.0.0.1:" + port,
          "oidc.client-id=console",
          "oidc.client-secret=a secret & more",
          "oidc.scopes=openid profile hospital");

      signIn(browser, "reviewer", "/#/alarms?bed=7");
      browser.sees("#bar", "user-reviewer (oidc reviewer) · reviewer");
      assertThat(browser.address()).endsWith("/#/alarms?bed=7");

      signIn(browser, "both", "/");
      browser.sees("nav", "Board", "Audit");

      signIn(browser, "porter", "/");
      browser.sees("[role=alert]", "no role");
      assertThat(gateway.json("/api/audit?who=user-porter").findValuesAsText("action"))
          .containsExactly("sign-in-refused");
    } finally {
      provider.destroy();
    }
  }

  private void signIn(Browser browser, String account, String address) {
    browser.visit(gateway.url(address).toString());
    browser.click("Sign in with");
    browser.type("login", account);
    browser.type("password", "any", Keys.ENTER);
    browser.click("Continue");
  }
}
