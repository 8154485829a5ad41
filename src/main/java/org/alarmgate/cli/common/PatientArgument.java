package org.alarmgate.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.hl7.Identifiers;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.input.Value;

/** A patient's identifier on the command line. */
public final class PatientArgument {
  public static final String FORMS =
      "as PID-3 has it (4711^^^HOSP&1.2.3.4&ISO), or as SYSTEM|VALUE";

  private PatientArgument() {}

  public static PatientId parse(Value value) {
    int bar = value.text().indexOf('|');
    if (bar >= 0 && bar < value.text().length() - 1) {
      return new PatientId(value.text().substring(bar + 1), "", value.text().substring(0, bar), "");
    }
    try {
      Optional<PatientId> id =
          Message.parse(("MSH|^~\\&|||||||ADT^A01|1|P|2.6\rPID|||" + value.text()).getBytes(UTF_8))
              .first("PID")
              .flatMap(pid -> new Patient(Identifiers.read(pid, 3)).identifier("MR"));
      if (bar < 0 && id.isPresent()) {
        return id.get();
      }
    } catch (MalformedException e) {
      throw value.expected("an identifier " + FORMS);
    }
    throw value.expected("an identifier " + FORMS);
  }
}
