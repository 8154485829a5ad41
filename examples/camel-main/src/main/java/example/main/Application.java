package example.main;

import org.alarmgate.camel.AlarmgateHeaders;
import org.alarmgate.hapi.AlarmgateHapi;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.hl7.HL7;
import org.apache.camel.component.hl7.HL7DataFormat;
import org.apache.camel.component.hl7.HL7MLLPNettyDecoderFactory;
import org.apache.camel.component.hl7.HL7MLLPNettyEncoderFactory;
import org.apache.camel.main.Main;

/** A stock HL7 gateway with the two steps added. See docs/steps.md. */
public class Application extends RouteBuilder {
  private static final String MLLP = "?sync=true&decoders=#mllpDecoder&encoders=#mllpEncoder";

  public static void main(String[] args) throws Exception {
    Main main = new Main();
    main.configure().addRoutesBuilder(new Application());
    main.run(args);
  }

  @Override
  public void configure() {
    bindToRegistry("mllpDecoder", new HL7MLLPNettyDecoderFactory());
    bindToRegistry("mllpEncoder", new HL7MLLPNettyEncoderFactory());
    HL7DataFormat hl7 = new HL7DataFormat();
    hl7.setHapiContext(AlarmgateHapi.context());

    // The ACK does not wait for the hold, so the monitor goes on sending its signal.
    from("netty:tcp://{{monitors}}" + MLLP)
        .unmarshal(hl7)
        .to("alarmgate:score")
        .filter(header(AlarmgateHeaders.VERDICT).isNotNull())
        .wireTap("direct:page")
        .end()
        .end()
        .transform(HL7.ack());

    from("direct:page").to("alarmgate:hold").marshal(hl7).to("netty:tcp://{{nurse-call}}" + MLLP);
  }
}
