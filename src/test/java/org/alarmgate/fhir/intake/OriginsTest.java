package org.alarmgate.fhir.intake;

import static org.alarmgate.fhir.Resources.alert;
import static org.alarmgate.fhir.Resources.bundle;
import static org.alarmgate.fhir.Resources.read;
import static org.alarmgate.fhir.Resources.report;
import static org.assertj.core.api.Assertions.assertThat;

import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OriginsTest {
  private static final String REST =
      """
      {'fullUrl':'urn:uuid:1','resource':{'resourceType':'Patient','id':'p','identifier':[
        {'value':'social'},{'type':{'coding':[{'code':'MR'}]},'value':'MRN7'}]}},
      {'fullUrl':'http://example.org/fhir/DeviceMetric/m','resource':{'resourceType':'DeviceMetric',
        'parent':{'reference':'Device/channel'}}},
      {'resource':{'resourceType':'Device','id':'channel','parent':{'reference':'Device/mds'}}},
      {'resource':{'resourceType':'Device','id':'mds','identifier':[{'value':'M-17'}],
        'location':{'reference':'Location/b'}}},
      {'resource':{'resourceType':'Encounter','id':'e','location':[
        {'status':'completed','location':{'display':'old'}},{'location':{'reference':'Location/b'}}]}},
      {'resource':{'resourceType':'Location','id':'b','name':'B','partOf':{'reference':'Location/r'}}},
      {'resource':{'resourceType':'Location','id':'r','name':'4',
        'form':{'coding':[{'code':'ro'}]},'partOf':{'reference':'Location/w'}}},
      {'resource':{'resourceType':'Location','id':'w','name':'ICU',
        'physicalType':{'coding':[{'code':'wa'}]},'partOf':{'reference':'Location/w'}}}""";

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          'subject':{'reference':'urn:uuid:1'}                                 ; MRN7///
          'subject':{'reference':'Patient/p'}                                  ; MRN7///
          'subject':{'reference':'http://example.org/Patient/q/_history/2'}    ; q///
          'subject':{'reference':'Patient?identifier=urn:oid:1.2.3%7C9'}       ; 9/1.2.3//
          'subject':{'identifier':{'system':'http://example.org','value':'9'}} ; 9///
          'subject':{'identifier':{'value':'9','assigner':{'display':'HOSP'}}} ; 9/HOSP//
          'subject':{'reference':'#p'},'contained':[{'resourceType':'Patient','id':'p'}] ; ///
          'subject':{'reference':'Device/x'}                                   ; //x/
          'device':{'reference':'DeviceMetric/m'}                              ; //M-17/ICU^4^B
          'device':{'reference':'DeviceMetric/elsewhere'}                      ; ///
          'encounter':{'reference':'Encounter/e'}                              ; ///ICU^4^B
          'location':{'reference':'Location/bed-9'}                            ; ///^^bed-9
          'location':{'reference':'Location/w'}                                ; ///ICU
          'location':{'identifier':{'value':'CCU^^2'}}                         ; ///CCU^^2
          """)
  void referencesGivePatientDeviceAndBed(String references, String expected) {
    String body = bundle("collection", alert("in-progress", references));
    Origin origin = report(read(body.replaceFirst("]}$", "," + REST + "]}"))).origin();
    Patient patient = origin.patient();
    assertThat(
            patient.id() + "/" + patient.authority() + "/" + origin.device() + "/" + origin.bed())
        .isEqualTo(expected);
    assertThat(origin.sender()).isEqualTo("FHIR");
  }
}
