package org.alarmgate.camel;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.jspecify.annotations.Nullable;

/** The options in the URI of an {@link AlarmgateEndpoint}. Public only for Camel's tools. */
@UriParams
public final class EndpointOptions {
  @UriParam(
      label = "consumer",
      defaultValue = "127.0.0.1",
      description = "For listen. The address to listen on.")
  private String host = "127.0.0.1";

  @UriParam(
      label = "consumer",
      defaultValue = "2575",
      description = "For listen. The port to listen on.")
  private int port = 2575;

  @UriParam(
      label = "consumer,security",
      enums = "off,on,mutual",
      description =
          "For listen. Whether to use TLS, and to ask monitors for a certificate. The default is on if the endpoint has sslContextParameters, and else off.")
  private String tls = "";

  @UriParam(
      label = "consumer,security",
      description =
          "For listen. The addresses and networks that may connect, with commas between. The default is any.")
  private String allow = "";

  @UriParam(
      label = "consumer",
      defaultValue = "pager",
      enums = "pager,record",
      description =
          "For outbox. A pager gets no alarm that ended in its hold. A record gets every change of every alarm.")
  private String role = "pager";

  @UriParam(
      label = "consumer",
      defaultValue = "hl7",
      enums = "hl7,fhir,json,short-oru,text,oru,mdm",
      description = "For outbox. What the messages are written as.")
  private String format = "hl7";

  @UriParam(label = "consumer", description = "For outbox. The units whose alarms it gets.")
  private String unit = "";

  @UriParam(
      label = "consumer",
      description =
          "For outbox and camera. The beds whose alarms an outbox gets, or the bed that a camera watches.")
  private String bed = "";

  @UriParam(label = "consumer", description = "For outbox. The kinds of alarm that it gets.")
  private String kind = "";

  @UriParam(
      label = "consumer",
      description = "For outbox. The priorities of the alarms that it gets.")
  private String priority = "";

  @UriParam(
      label = "consumer",
      description = "For outbox. The verdicts of the alarms that a record gets.")
  private String verdict = "";

  @UriParam(
      label = "consumer",
      defaultValue = "false",
      description = "For outbox. Whether it gets the alarms that no selector of its role took.")
  private boolean otherwise;

  @UriParam(
      label = "consumer",
      javaType = "java.time.Duration",
      description =
          "For outbox. Alarms that ended this long ago and are still unsent are summed up.")
  private String expireAfter = "";

  @UriParam(
      label = "consumer",
      description = "For outbox. Another outbox. This one gets only what that one cannot deliver.")
  private String fallbackFor = "";

  @UriParam(
      label = "consumer",
      description = "For outbox. A URL that is checked each second while the outbox is idle.")
  private String probe = "";

  @UriParam(
      label = "common",
      description =
          "For send, connect and camera. Where to send, the monitors to connect to with commas between, or the video to watch.")
  private String url = "";

  @UriParam(
      label = "producer",
      defaultValue = "5s",
      javaType = "java.time.Duration",
      description = "For send. How long to wait for the confirmation.")
  private String timeout = "5s";

  @UriParam(
      label = "common",
      description =
          "For send and outbox. The prefix of the properties that hold the credentials, the text of a page and an EHR's options. The default of an outbox is its name, and ehr for the options of an EHR.")
  private String settings = "";

  @UriParam(
      label = "consumer",
      description = "For camera. The place of the bed in the picture, as X,Y,W,H.")
  private String region = "";

  @UriParam(
      label = "consumer",
      description = "For outbox. The text of a page, with fields in braces.")
  private String template = "";

  @UriParam(
      label = "consumer",
      description =
          "For outbox. The most characters that the text of a page may have. The default is 160.")
  private String maxLength = "";

  @UriParam(
      label = "consumer",
      description = "For connect. A file of HL7 messages that are sent on each new connection.")
  private String query = "";

  @UriParam(
      label = "consumer",
      description = "For connect. A file with an HL7 message that is sent again and again.")
  private String keepAlive = "";

  @UriParam(
      label = "consumer",
      defaultValue = "1s",
      javaType = "java.time.Duration",
      description = "For connect. How often the keep-alive is sent.")
  private String keepAliveEvery = "1s";

  @UriParam(
      label = "consumer",
      defaultValue = "0",
      javaType = "java.time.Duration",
      description =
          "For connect. After how long without a message a connection counts as lost. 0 is never.")
  private String silence = "0";

  @UriParam(
      label = "consumer",
      defaultValue = "true",
      description = "For connect. Whether messages are acknowledged.")
  private boolean ack = true;

  @UriParam(
      label = "security",
      description =
          "For listen, connect and send. TLS for this endpoint, in place of that of the component.")
  private @Nullable SSLContextParameters sslContextParameters;

  public String getHost() {
    return host;
  }

  public void setHost(String value) {
    host = value;
  }

  public int getPort() {
    return port;
  }

  public void setPort(int value) {
    port = value;
  }

  public String getTls() {
    return tls;
  }

  public void setTls(String value) {
    tls = value;
  }

  public String getAllow() {
    return allow;
  }

  public void setAllow(String value) {
    allow = value;
  }

  public String getRole() {
    return role;
  }

  public void setRole(String value) {
    role = value;
  }

  public String getFormat() {
    return format;
  }

  public void setFormat(String value) {
    format = value;
  }

  public String getUnit() {
    return unit;
  }

  public void setUnit(String value) {
    unit = value;
  }

  public String getBed() {
    return bed;
  }

  public void setBed(String value) {
    bed = value;
  }

  public String getKind() {
    return kind;
  }

  public void setKind(String value) {
    kind = value;
  }

  public String getPriority() {
    return priority;
  }

  public void setPriority(String value) {
    priority = value;
  }

  public String getVerdict() {
    return verdict;
  }

  public void setVerdict(String value) {
    verdict = value;
  }

  public boolean isOtherwise() {
    return otherwise;
  }

  public void setOtherwise(boolean value) {
    otherwise = value;
  }

  public String getExpireAfter() {
    return expireAfter;
  }

  public void setExpireAfter(String value) {
    expireAfter = value;
  }

  public String getFallbackFor() {
    return fallbackFor;
  }

  public void setFallbackFor(String value) {
    fallbackFor = value;
  }

  public String getProbe() {
    return probe;
  }

  public void setProbe(String value) {
    probe = value;
  }

  public String getUrl() {
    return url;
  }

  public void setUrl(String value) {
    url = value;
  }

  public String getTimeout() {
    return timeout;
  }

  public void setTimeout(String value) {
    timeout = value;
  }

  public String getSettings() {
    return settings;
  }

  public void setSettings(String value) {
    settings = value;
  }

  public String getRegion() {
    return region;
  }

  public void setRegion(String value) {
    region = value;
  }

  public @Nullable SSLContextParameters getSslContextParameters() {
    return sslContextParameters;
  }

  public void setSslContextParameters(@Nullable SSLContextParameters value) {
    sslContextParameters = value;
  }

  public String getTemplate() {
    return template;
  }

  public void setTemplate(String value) {
    template = value;
  }

  public String getMaxLength() {
    return maxLength;
  }

  public void setMaxLength(String value) {
    maxLength = value;
  }

  public String getQuery() {
    return query;
  }

  public void setQuery(String value) {
    query = value;
  }

  public String getKeepAlive() {
    return keepAlive;
  }

  public void setKeepAlive(String value) {
    keepAlive = value;
  }

  public String getKeepAliveEvery() {
    return keepAliveEvery;
  }

  public void setKeepAliveEvery(String value) {
    keepAliveEvery = value;
  }

  public String getSilence() {
    return silence;
  }

  public void setSilence(String value) {
    silence = value;
  }

  public boolean isAck() {
    return ack;
  }

  public void setAck(boolean value) {
    ack = value;
  }
}
