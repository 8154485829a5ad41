package org.alarmgate.wctp;

import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import javax.xml.stream.XMLStreamException;
import org.alarmgate.paging.PageStatus;

/** Reads what a paging system posts back (PCD-07), and makes the confirmation. */
public final class Replies {
  private Replies() {}

  /**
   * Answers one posted document.
   *
   * @param pages stores the news of a page, by its id; false if there is no such page
   */
  public static byte[] answer(byte[] posted, BiPredicate<String, PageStatus> pages) {
    Xml document;
    try {
      document = Xml.parse(posted);
    } catch (XMLStreamException e) {
      String place =
          e.getLocation() == null
              ? ""
              : " (line "
                  + e.getLocation().getLineNumber()
                  + ", column "
                  + e.getLocation().getColumnNumber()
                  + ")";
      return failure("301", "Expected well-formed XML of at most 1 MiB and 32 levels" + place);
    }
    if (document.find("wctp-VersionQuery").isPresent()) {
      Xml versions =
          Xml.of(
              "wctp-VersionResponse",
              support(Requests.PLAIN),
              support("wctp-dtd-v1r2"),
              support(Requests.CHOICES));
      return versions.with("responder", "alarmgate").document(Requests.CHOICES);
    }
    Optional<Xml> news =
        document.find("wctp-StatusInfo").or(() -> document.find("wctp-MessageReply"));
    if (news.isEmpty()) {
      return failure("300", "Expected wctp-StatusInfo, wctp-MessageReply or wctp-VersionQuery");
    }
    // IHE's own example of a status leaves out responseToMessageID.
    String pageId =
        news.get()
            .find("wctp-ResponseHeader")
            .map(header -> header.attribute("responseToMessageID"))
            .filter(id -> !id.isEmpty())
            .or(
                () ->
                    news.get()
                        .find("wctp-MessageControl")
                        .map(control -> control.attribute("messageID")))
            .orElse("");
    if (!pages.test(pageId, status(news.get()))) {
      return failure("302", "responseToMessageID names no page of this gateway");
    }
    return Xml.of(
            "wctp-Confirmation",
            Xml.of("wctp-Success").with("successCode", "200").with("successText", "Accepted"))
        .document(Requests.CHOICES);
  }

  /** For news that could not be stored, which the paging system should post again. */
  public static byte[] internalError() {
    return failure("604", "The status could not be stored");
  }

  private static PageStatus status(Xml news) {
    if (news.name().equals("wctp-MessageReply")) {
      String reply = news.find("wctp-Alphanumeric").map(text -> text.text().toString()).orElse("");
      // Only a clear yes stops the escalation.
      return switch (reply.strip().toLowerCase(Locale.ROOT)) {
        case "accept",
            "accepted",
            "acceptedpositive",
            "acceptednotrelevant",
            "acceptedfalse",
            "yes",
            "ok" ->
            PageStatus.ACCEPTED;
        case "reject", "rejected", "decline", "declined", "busy", "no" -> PageStatus.REJECTED;
        default -> PageStatus.READ;
      };
    }
    if (news.find("wctp-Failure").isPresent()) {
      return PageStatus.UNDELIVERABLE;
    }
    return switch (news.find("wctp-Notification")
        .map(note -> note.attribute("type"))
        .orElse("")
        .toUpperCase(Locale.ROOT)) {
      case "DELIVERED" -> PageStatus.DELIVERED;
      case "READ", "IHEPCDCALLBACKSTART", "IHEPCDCALLBACKEND" -> PageStatus.READ;
      default -> PageStatus.RECEIVED;
    };
  }

  private static Xml support(String version) {
    return Xml.of("wctp-DTDSupport").with("dtdName", version).with("supportType", "Supported");
  }

  private static byte[] failure(String code, String text) {
    return Xml.of(
            "wctp-Confirmation",
            Xml.of("wctp-Failure").with("errorCode", code).with("errorText", text))
        .document(Requests.CHOICES);
  }
}
