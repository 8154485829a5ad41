package org.alarmgate.fhir.ehr;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.parser.StrictErrorHandler;
import ca.uhn.fhir.rest.annotation.Transaction;
import ca.uhn.fhir.rest.annotation.TransactionParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.exceptions.AuthenticationException;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.time.Clock;
import java.util.Base64;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.hl7.fhir.r4.model.Bundle;

/** An EHR made of HAPI's RestfulServer, with SMART in front of it, on a free loopback port. */
public final class HapiEhr {
  public static final String CLIENT_ID = "alarmgate-test";
  public static final String KEY_ID = "key-1";

  /** One for all tests, since it is slow to make. It takes nothing that R4 does not define. */
  public static final FhirContext CONTEXT =
      FhirContext.forR4().setParserErrorHandler(new StrictErrorHandler());

  private final Server jetty =
      new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
  private final List<Bundle> bundles = new CopyOnWriteArrayList<>();
  private final Queue<BaseServerResponseException> failures = new LinkedBlockingQueue<>();
  final TokenServlet tokens;
  final List<String> authorizations = new CopyOnWriteArrayList<>();
  volatile Predicate<String> admits;

  public HapiEhr(PublicKey clientKey, Clock clock) throws Exception {
    tokens = new TokenServlet(clientKey, clock);
    admits = tokens::accepts;
    RestfulServer fhir = new RestfulServer(CONTEXT);
    fhir.registerProvider(this);
    ServletContextHandler handler = new ServletContextHandler();
    handler.addServlet(new ServletHolder(fhir), "/fhir/*");
    ServletHolder smart = new ServletHolder(tokens);
    handler.addServlet(smart, "/fhir/.well-known/smart-configuration");
    handler.addServlet(smart, "/token");
    jetty.setHandler(handler);
    jetty.start();
  }

  public static KeyPair keys(String algorithm, int bits) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(bits);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public static String pem(String label, byte[] der) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(der), label);
  }

  public URI base() {
    return jetty.getURI().resolve("/fhir");
  }

  public List<Bundle> bundles() {
    return bundles;
  }

  /** The next transaction that is let in fails like this. */
  public void failOnce(BaseServerResponseException failure) {
    failures.add(failure);
  }

  @Transaction
  public Bundle transaction(@TransactionParam Bundle bundle, RequestDetails request) {
    String authorization = String.valueOf(request.getHeader("Authorization"));
    authorizations.add(authorization);
    if (!admits.test(authorization)) {
      throw new AuthenticationException("Not accepted: " + authorization);
    }
    BaseServerResponseException failure = failures.poll();
    if (failure != null) {
      throw failure;
    }
    bundles.add(bundle);
    Bundle response = new Bundle().setType(Bundle.BundleType.TRANSACTIONRESPONSE);
    bundle.getEntry().forEach(entry -> response.addEntry().getResponse().setStatus("200 OK"));
    return response;
  }

  public void stop() throws Exception {
    jetty.stop();
  }
}
