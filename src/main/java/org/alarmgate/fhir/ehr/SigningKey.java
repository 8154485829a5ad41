package org.alarmgate.fhir.ehr;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.text.ParseException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;

/** A private key that signs SMART's client assertions, with RS384 or ES384. */
final class SigningKey {
  private static final int MAX_FILE_BYTES = 256 << 10;
  private static final int MIN_RSA_BITS = 2048;
  private static final String EXPECTED =
      "expected an RSA key of 2048 bits or more, or an EC key on P-384";
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN (RSA |EC |)PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");

  // The version and AlgorithmIdentifier that make OpenSSL's older forms PKCS #8 (RFC 5208).
  private static final String RSA_PREFIX = "020100300d06092a864886f70d0101010500";
  private static final String P384_OID = "06052b81040022";
  private static final String P384_PREFIX = "020100301006072a8648ce3d0201" + P384_OID;

  private final JWSHeader header;
  private final JWSSigner signer;

  private SigningKey(JWSAlgorithm algorithm, String keyId, JWSSigner signer) {
    this.header = new JWSHeader.Builder(algorithm).type(JOSEObjectType.JWT).keyID(keyId).build();
    this.signer = signer;
  }

  static SigningKey read(Path file, String keyId) {
    String text = TextFiles.read(file, MAX_FILE_BYTES).strip();
    try {
      SigningKey key =
          text.startsWith("{") ? jwk(file, text, keyId) : of(file, pem(file, text), keyId);
      // A key whose numbers do not agree shows only when it is used.
      key.signed(new JWTClaimsSet.Builder().build());
      return key;
    } catch (GeneralSecurityException | JOSEException | ParseException | RuntimeException e) {
      // Not passed on as the cause: a parser's message can quote the key.
      throw e instanceof BadInputException named
          ? named
          : refused(file, "the key is damaged or of another kind; " + EXPECTED);
    }
  }

  String signed(JWTClaimsSet claims) throws JOSEException {
    SignedJWT jwt = new SignedJWT(header, claims);
    jwt.sign(signer);
    return jwt.serialize();
  }

  private static SigningKey of(Path file, PrivateKey key, String keyId) throws JOSEException {
    if (keyId.isBlank()) {
      throw refused(file, "needs a key id, the one that the EHR has for its public key");
    }
    if (key instanceof RSAPrivateKey rsa && rsa.getModulus().bitLength() >= MIN_RSA_BITS) {
      return new SigningKey(JWSAlgorithm.RS384, keyId, new RSASSASigner(rsa));
    }
    if (key instanceof ECPrivateKey ec
        && Curve.P_384.equals(Curve.forECParameterSpec(ec.getParams()))) {
      return new SigningKey(JWSAlgorithm.ES384, keyId, new ECDSASigner(ec));
    }
    throw refused(file, EXPECTED);
  }

  private static SigningKey jwk(Path file, String text, String keyId)
      throws ParseException, JOSEException {
    List<JWK> all =
        text.contains("\"keys\"") ? JWKSet.parse(text).getKeys() : List.of(JWK.parse(text));
    List<JWK> keys = all.stream().filter(JWK::isPrivate).toList();
    if (keys.isEmpty()) {
      throw refused(file, "holds no private key");
    }
    if (keys.size() > 1) {
      keys = keys.stream().filter(key -> keyId.equals(key.getKeyID())).toList();
    }
    if (keys.size() != 1) {
      throw refused(file, "holds several private keys; the key id must name one of them");
    }
    if (!(keys.get(0) instanceof AsymmetricJWK key)) {
      throw refused(file, EXPECTED);
    }
    String ownId = Objects.requireNonNullElse(keys.get(0).getKeyID(), "");
    return of(file, key.toPrivateKey(), keyId.isBlank() ? ownId : keyId);
  }

  /** Nimbus reads PEM only through Bouncy Castle, and only with the public key beside it. */
  private static PrivateKey pem(Path file, String text) throws GeneralSecurityException {
    Matcher pem = PEM.matcher(text);
    if (!pem.find()) {
      throw refused(
          file,
          text.contains("ENCRYPTED")
              ? "the key has a passphrase; remove it with openssl pkey"
              : "expected a private key as PEM (BEGIN PRIVATE KEY) or as a JWK");
    }
    byte[] der = Base64.getMimeDecoder().decode(pem.group(2));
    if (pem.group(1).equals("EC ") && !HexFormat.of().formatHex(der).contains(P384_OID)) {
      throw refused(file, EXPECTED);
    }
    PKCS8EncodedKeySpec spec =
        new PKCS8EncodedKeySpec(
            switch (pem.group(1)) {
              case "RSA " -> pkcs8(RSA_PREFIX, der);
              case "EC " -> pkcs8(P384_PREFIX, der);
              default -> der;
            });
    try {
      return KeyFactory.getInstance("RSA").generatePrivate(spec);
    } catch (InvalidKeySpecException notRsa) {
      return KeyFactory.getInstance("EC").generatePrivate(spec);
    }
  }

  private static byte[] pkcs8(String prefix, byte[] key) {
    return HexFormat.of().parseHex(der("30", prefix + der("04", HexFormat.of().formatHex(key))));
  }

  /** A tag, the length in its shortest form, and the content, all in hexadecimal. */
  private static String der(String tag, String content) {
    int length = content.length() / 2;
    String format = length < 0x80 ? "%02x" : length < 0x100 ? "81%02x" : "82%04x";
    return tag + String.format(Locale.ROOT, format, length) + content;
  }

  private static BadInputException refused(Path file, String problem) {
    return new BadInputException(file + ": " + problem);
  }
}
