package org.alarmgate.hapi;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.parser.CustomModelClassFactory;
import ca.uhn.hl7v2.parser.ModelClassFactory;
import ca.uhn.hl7v2.parser.ParserConfiguration;
import ca.uhn.hl7v2.util.idgenerator.InMemoryIDGenerator;
import ca.uhn.hl7v2.validation.impl.ValidationContextFactory;

/** Sets HAPI HL7v2 up for monitors' messages. It needs {@code hapi-structures-v26}. */
public final class AlarmgateHapi {
  private AlarmgateHapi() {}

  /** Finds {@link org.alarmgate.hapi.v26.message.ORU_R40}, and HAPI's own classes for all else. */
  public static ModelClassFactory modelClassFactory() {
    return new CustomModelClassFactory(AlarmgateHapi.class.getPackageName());
  }

  /** A context with that factory, which refuses no message for its content and writes no file. */
  public static HapiContext context() {
    ParserConfiguration configuration = new ParserConfiguration();
    configuration.setDefaultObx2Type("ST");
    configuration.setInvalidObx2Type("ST");
    configuration.setIdGenerator(new InMemoryIDGenerator());
    configuration.setValidating(false);
    return new DefaultHapiContext(
        configuration, ValidationContextFactory.noValidation(), modelClassFactory());
  }
}
