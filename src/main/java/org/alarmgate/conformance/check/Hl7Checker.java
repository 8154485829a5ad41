package org.alarmgate.conformance.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.Rule;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.check.Splitter.Framing;
import org.alarmgate.conformance.check.Splitter.Piece;

/** Checks HL7 messages one after another, each alone and as part of a sequence. */
public final class Hl7Checker {
  private static final Pattern SEGMENT_LIKE =
      Pattern.compile("(?m)^(?![FB][HT]S)[A-Z][A-Z0-9]{2}\\|");

  private final RuleCounts counts;
  private final List<Rule> fieldRules;
  private final RowRules rows;
  private final AlertRules alerts;
  private final WaveRules waves;
  private final LifeCycles lifeCycles;
  private final Streams streams = new Streams();
  private final Recent<Long> contentByControlId = new Recent<>(20_000);

  /** The {@code kit} is the folder of data files. */
  public Hl7Checker(Path kit, RuleCounts counts) {
    Codes codes = new Codes(kit.resolve("codes.yaml"));
    this.counts = counts;
    this.fieldRules =
        counts.rules().all().stream().filter(rule -> rule.field().isPresent()).toList();
    this.rows = new RowRules(codes);
    this.alerts = new AlertRules(codes, rows);
    this.waves = new WaveRules(codes, rows);
    this.lifeCycles = new LifeCycles(counts);
  }

  /** Whether a piece is meant as a message, and is not padding, a title or a batch's header. */
  public static boolean isMessage(Piece piece) {
    String head = new String(piece.bytes(), 0, Math.min(256, piece.bytes().length), ISO_8859_1);
    return head.startsWith("MSH")
        || SEGMENT_LIKE.matcher(head).find()
        || piece.framing() == Framing.WHOLE;
  }

  /** Reports what lay between messages. */
  public void stray(Piece piece, Place place) {
    if (piece.framing() == Framing.NONE) {
      counts.check("mllp.stray", false, place, "a message", piece.bytes().length + " other bytes");
    } else {
      frame(piece, place);
    }
  }

  /** Checks a message, also against those before it. Gives nothing if it cannot be read. */
  public Optional<MessageSummary> check(Piece piece, Place place) {
    return check(piece, place, true);
  }

  /** Checks a message that is not known to be part of a whole sequence. */
  public Optional<MessageSummary> checkAlone(Piece piece, Place place) {
    return check(piece, place, false);
  }

  /** Call after the last message. */
  public void finish() {
    lifeCycles.finish();
  }

  private Optional<MessageSummary> check(Piece piece, Place place, boolean inSequence) {
    frame(piece, place);
    boolean fits = counts.check("input.size", !piece.tooLarge(), place, "at most 16 MiB", "more");
    Optional<Er7> parsed = fits ? Er7.parse(piece.bytes()) : Optional.empty();
    if (fits) {
      boolean named =
          new String(piece.bytes(), 0, Math.min(3, piece.bytes().length), ISO_8859_1).equals("MSH");
      counts.check(
          "segment.header",
          parsed.isPresent(),
          place.at("segment 1", named ? "MSH-2" : "MSH"),
          "MSH|^~\\&",
          named ? "too few delimiters, or one twice" : "no MSH");
    }
    if (parsed.isEmpty()) {
      counts.saw(MessageKind.OTHER);
      return Optional.empty();
    }
    Er7 message = parsed.get();
    counts.check("segment.terminator", !message.hasLineFeeds(), place, "CR", "LF or CR LF");
    MessageCheck probe = new MessageCheck(counts, place, message);
    List<Group> groups = Group.in(message);
    MessageKind kind = HeaderRules.kind(message, groups);
    counts.saw(kind);
    Optional<Alert> alert = kind == MessageKind.PCD_04 ? Alert.in(groups) : Optional.empty();
    List<WaveRules.Block> blocks = content(probe, kind, groups, alert);
    if (inSequence && isNew(probe, kind)) {
      alert.ifPresent(found -> lifeCycles.follow(probe, found));
      if (kind == MessageKind.PCD_01) {
        blocks.forEach(block -> streams.follow(probe, block));
      } else if (kind == MessageKind.PCD_05) {
        lifeCycles.status(probe);
      }
    }
    return Optional.of(MessageSummary.of(message, kind, alert));
  }

  private void frame(Piece piece, Place place) {
    if (piece.framing() == Framing.NONE) {
      return;
    }
    String fault =
        switch (piece.framing()) {
          case NO_START -> "no start byte";
          case NO_END -> "no end bytes";
          case NO_FINAL_CR -> "0x1C without 0x0D";
          default -> "";
        };
    counts.check("mllp.frame", fault.isEmpty(), place, "0x0B, the message, 0x1C 0x0D", fault);
    counts.check("mllp.stray", true, place, "", "");
  }

  private List<WaveRules.Block> content(
      MessageCheck probe, MessageKind kind, List<Group> groups, Optional<Alert> alert) {
    HeaderRules.check(probe, kind, fieldRules);
    if (kind == MessageKind.ACK) {
      ReplyRules.ack(probe);
    } else if (kind != MessageKind.OTHER) {
      TimeRules.check(probe, kind, groups);
    }
    if (kind == MessageKind.PCD_05) {
      ReplyRules.status(probe);
    }
    List<WaveRules.Block> blocks = new ArrayList<>();
    if (kind == MessageKind.PCD_04 || kind == MessageKind.PCD_01) {
      for (Group group : groups) {
        rows.check(
            probe,
            group,
            alert.isPresent() && (group.isAlert() || group.equals(alert.get().group())));
        blocks.addAll(waves.check(probe, group));
      }
    }
    alert.ifPresent(found -> alerts.check(probe, found, groups));
    return blocks;
  }

  /** False for a resend, which is no new step in any sequence. */
  private boolean isNew(MessageCheck probe, MessageKind kind) {
    Er7 message = probe.message();
    if (message.controlId().isEmpty() || kind == MessageKind.OTHER) {
      return true;
    }
    long id = Digest.of(message.header().text(3), message.controlId());
    long content = message.digest();
    Optional<Long> before = contentByControlId.get(id);
    contentByControlId.put(id, content);
    boolean resend = before.equals(Optional.of(content));
    probe.expect(
        "sequence.control-id",
        before.isEmpty() || resend,
        message.header(),
        10,
        "an id that this sender has not used");
    return !resend;
  }
}
