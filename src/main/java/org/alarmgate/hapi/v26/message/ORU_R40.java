package org.alarmgate.hapi.v26.message;

import ca.uhn.hl7v2.model.v26.message.ORU_R01;
import ca.uhn.hl7v2.parser.ModelClassFactory;

/**
 * An alarm (IHE PCD-04). HL7 defined it in v2.8, with the groups of ORU^R01; IHE sends it as v2.6.
 */
public final class ORU_R40 extends ORU_R01 {
  private static final long serialVersionUID = 1L;

  public ORU_R40() {
    super();
  }

  public ORU_R40(ModelClassFactory factory) {
    super(factory);
  }
}
