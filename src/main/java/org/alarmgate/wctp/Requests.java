package org.alarmgate.wctp;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.alarmgate.paging.Page;

/** The documents that go to a paging system. */
record Requests(String senderId, String securityCode) {
  static final String PLAIN = "wctp-dtd-v1r1";
  static final String CHOICES = "wctp-dtd-v1r3";
  static final String ACCEPT = "Accept";
  static final String REJECT = "Reject";

  /** WCTP times are UTC and carry no zone. */
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** A call that can be accepted or rejected. */
  byte[] withChoices(Page page) {
    Xml choices =
        Xml.of(
            "wctp-MCR",
            Xml.of("wctp-MessageText").saying(page.text()),
            choice(ACCEPT),
            choice(REJECT));
    return Xml.of("wctp-SubmitRequest", header(page, true), Xml.of("wctp-Payload", choices))
        .document(CHOICES);
  }

  /** {@code receipts} asks to be told of its delivery, its reading and any reply. */
  byte[] plain(Page page, String version, boolean receipts) {
    return Xml.of(
            "wctp-SubmitRequest",
            header(page, receipts),
            Xml.of("wctp-Payload", Xml.of("wctp-Alphanumeric").saying(page.text())))
        .document(version);
  }

  /** IHE's way to take a page off a device (PCD TF-2 appendix K). */
  byte[] withdrawal(Page page, String version) {
    Xml update =
        Xml.of(
            "wctp-IHEPCDUpdate",
            Xml.of("wctp-IHEPCDMessageToUpdate").with("messageToUpdate", page.cancels()),
            Xml.of("wctp-IHEPCDUpdateAction").with("action", "CANCEL"));
    return Xml.of(
            "wctp-IHEPCDSubmitRequestUpdate", header(page, false), Xml.of("wctp-Payload", update))
        .document(version);
  }

  byte[] versionQuery() {
    return Xml.of("wctp-VersionQuery").with("inquirer", senderId).document(CHOICES);
  }

  private Xml header(Page page, boolean receipts) {
    String answers = Boolean.toString(receipts);
    String priority =
        switch (page.priority()) {
          case HIGH -> "HIGH";
          case LOW -> "LOW";
          default -> "NORMAL";
        };
    return Xml.of(
            "wctp-SubmitHeader",
            Xml.of("wctp-Originator").with("senderID", senderId).with("securityCode", securityCode),
            Xml.of("wctp-MessageControl")
                .with("messageID", page.id())
                // Some systems allow 32 characters.
                .with("transactionID", page.alarmId().toString().replace("-", ""))
                .with("deliveryPriority", priority)
                .with("allowResponse", answers)
                .with("notifyWhenDelivered", answers)
                .with("notifyWhenRead", answers),
            Xml.of("wctp-Recipient").with("recipientID", page.recipient().id()))
        .with("submitTimestamp", TIME.format(page.madeAt()));
  }

  private static Xml choice(String word) {
    return Xml.of(
        "wctp-ChoicePair",
        Xml.of("wctp-SendChoice").saying(word),
        Xml.of("wctp-ReplyChoice").saying(word));
  }
}
