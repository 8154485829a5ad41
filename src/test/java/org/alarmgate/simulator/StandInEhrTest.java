package org.alarmgate.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class StandInEhrTest {
  private static final String TRANSACTION =
      """
      {"resourceType": "Bundle", "type": "transaction",
       "entry": [{"request": {"method": "PUT", "url": "Device/a"}}]}""";

  private static HttpResponse<String> post(StandInEhr ehr, String body) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(ehr.url()))
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void createsThenUpdatesAndRefusesWhatIsNoTransaction() throws Exception {
    List<JsonNode> received = new CopyOnWriteArrayList<>();
    try (StandInEhr ehr = new StandInEhr(received::add)) {
      assertThat(post(ehr, TRANSACTION).body()).contains("transaction-response", "201 Created");
      assertThat(post(ehr, TRANSACTION).body()).contains("200 OK", "Device/a/_history/2");
      assertThat(post(ehr, "{").statusCode()).isEqualTo(400);
    }
    assertThat(received).hasSize(2);
  }
}
