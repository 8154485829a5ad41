package org.alarmgate.camel;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.rest.api.EncodingEnum;
import org.alarmgate.fhir.Document;
import org.hl7.fhir.instance.model.api.IBaseResource;

/**
 * HAPI FHIR's resources as JSON, and back. Load it only if {@link HapiConverters} has found that
 * library.
 */
final class HapiResources {
  private HapiResources() {}

  /** As R4, from JSON or XML. */
  static Object parse(Object textOrBytes) {
    String text =
        textOrBytes instanceof byte[] bytes ? Document.decode(bytes) : textOrBytes.toString();
    return exact(EncodingEnum.detectEncoding(text).newParser(FhirContext.forR4Cached()))
        .parseResource(text);
  }

  static String encode(Object resource) {
    return parser((IBaseResource) resource).encodeResourceToString((IBaseResource) resource);
  }

  /** A new resource, of the class of {@code model}. */
  static Object parseLike(Object model, String json) {
    IBaseResource original = (IBaseResource) model;
    return parser(original).parseResource(original.getClass(), json);
  }

  private static IParser parser(IBaseResource resource) {
    return exact(FhirContext.forCached(resource.getStructureFhirVersionEnum()).newJsonParser());
  }

  /** By default, HAPI changes ids and references on the way. */
  private static IParser exact(IParser parser) {
    return parser
        .setStripVersionsFromReferences(false)
        .setOverrideResourceIdWithBundleEntryFullUrl(false);
  }
}
