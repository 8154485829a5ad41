package org.alarmgate.hl7.decode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Recipient;

/** Reads an IHE PCD-05 Report Alert Status (PCD TF-2 3.5), as a nurse call system sends it. */
public final class Pcd05Reader {
  /**
   * One report.
   *
   * @param alarmIds the ways in which it may name its alarm, the likeliest first
   */
  public record Report(List<String> alarmIds, Bed bed, List<Participant> participants) {}

  /** {@code first} is whether this is the first report of the page. */
  public record Participant(String pageId, Recipient recipient, PageStatus status, boolean first) {}

  private Pcd05Reader() {}

  /** Empty for any other message. A status that no {@link PageStatus} stands for is left out. */
  public static Optional<Report> read(Message message) {
    if (!message.type().equals("ORA")) {
      return Optional.empty();
    }
    List<String> ids =
        message.first("OBR").stream()
            .flatMap(
                request ->
                    Stream.of(
                        request.subcomponents(29, 2),
                        request.subcomponents(29, 1),
                        request.components(3),
                        request.components(2)))
            .map(Group::joined)
            .filter(id -> !id.isEmpty())
            .distinct()
            .toList();
    Bed bed =
        message
            .first("PV1")
            .map(visit -> new Bed(visit.text(3, 1), visit.text(3, 2), visit.text(3, 3), ""))
            .orElse(Bed.NONE);
    return Optional.of(
        new Report(
            ids,
            bed,
            message.all("PRT").stream()
                .flatMap(each -> participant(each, message).stream())
                .toList()));
  }

  private static Optional<Participant> participant(Segment row, Message message) {
    String id = row.text(1, 1).isEmpty() ? message.controlId() : row.text(1, 1);
    String who = row.text(5, 1).isEmpty() ? row.text(15, 7) : row.text(5, 1);
    return Arrays.stream(PageStatus.values())
        .filter(status -> row.components(3).stream().anyMatch(status.toString()::equalsIgnoreCase))
        .findFirst()
        .map(
            status ->
                new Participant(
                    id, new Recipient(who, row.text(5, 2)), status, !row.text(2).equals("UP")));
  }
}
