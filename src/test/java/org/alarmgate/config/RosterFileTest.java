package org.alarmgate.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RosterFileTest {
  private static final String CLEAN =
      "unit,bed,tier,recipient,name,from,to,days\nICU,\"1-4, 7\",1,2001,Früh,07:00,19:00,Mon-Fri\nICU,,2,2000,,,,\n";
  private static final Recipient LAST = new Recipient("last", "");

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void sheetAsASpreadsheetSavesItReadsLikeACleanOne(String charset) {
    String saved =
        "sep=;\r\nWeek 12;;;\r\n\r\nWard; Beds ;Level;Pager ID;Nurse;Start;End;Days;Notes\r\nICU;1\u20134, 7;1.0;=\"2001\";Früh;7:00:00 AM;7 PM;weekdays;swap\r\n;;;;;;;;\r\nICU;all;2;2000,00\r\n";

    assertThat(RosterFile.read("a.csv", saved.getBytes(Charset.forName(charset))))
        .isEqualTo(read(CLEAN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bed,tier,   | bedd,tier,  | a.csv:1: unknown column 'bedd'
      "1-4, 7"    | 4-Jan       | a.csv:2: bed: the spreadsheet has made the date
      2001        | 4.17912E+10 | a.csv:2: recipient: the spreadsheet has rewritten
      2001        | 2.001       | a.csv:2: recipient: the spreadsheet has rewritten
      ICU,,       | ÎÐÈÒ,,      | a.csv:3: unit: 'ÎÐÈÒ' looks like text of another code page
      19:00       | 25:00       | a.csv:2: to: expected a time
      Mon-Fri     | Mon-Frei    | a.csv:2: days: expected days
      2,2000      | 2,          | a.csv:3: recipient: expected
      Früh        | Früh, Anna  | a.csv:2: has more cells than the header
      """)
  void mistakeIsRefusedWithItsPlace(String right, String wrong, String error) {
    assertThatThrownBy(() -> read(CLEAN.replace(right, wrong)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(error);
  }

  @ParameterizedTest
  @CsvSource({
    "03,2026-03-02T07:00,2001",
    "7,2026-03-06T18:59,2001",
    "5,2026-03-02T08:00,2000",
    "3,2026-03-02T19:00,2000",
    "3,2026-03-07T08:00,2000"
  })
  void bedHourAndDayChooseTheFirstTier(String bed, LocalDateTime time, String recipient) {
    assertThat(read(CLEAN).next(0, new Bed("icu", "", bed, ""), time, LAST).recipients())
        .extracting(Recipient::id)
        .containsExactly(recipient);
  }

  @Test
  void strayByteGarblesNothingElse() {
    byte[] bytes = ("# x\n" + CLEAN).getBytes(UTF_8);
    bytes[2] = (byte) 0xE9;

    assertThat(RosterFile.read("a.csv", bytes)).isEqualTo(read(CLEAN));
  }

  @Property(tries = 300, seed = "7")
  void anyNameSurvivesTheApiAndTheFile(
      @ForAll @Chars({'=', '+', '@', ',', '"', '\'', ';', '#', 'a', 'é', '\n', ' '})
          String middle) {
    String name = "=" + middle + "x";
    String json =
        JsonNodeFactory.instance
            .arrayNode()
            .add(JsonNodeFactory.instance.objectNode().put("recipient", "1").put("name", name))
            .toString();

    assertThat(RosterFile.read("a.csv", RosterJson.toCsv(json.getBytes(UTF_8))).assignments())
        .singleElement()
        .satisfies(row -> assertThat(row.recipient().name()).isEqualTo(name));
  }

  @Property(tries = 500, seed = "11")
  void damagedSheetIsReadOrRefusedWithItsName(@ForAll int place, @ForAll byte value) {
    byte[] bytes = CLEAN.getBytes(UTF_8);
    bytes[Math.floorMod(place, bytes.length)] = value;
    try {
      assertThat(RosterFile.read("a.csv", bytes).assignments()).isNotEmpty();
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("a.csv");
    }
  }

  private static Roster read(String csv) {
    return RosterFile.read("a.csv", csv.getBytes(UTF_8));
  }
}
