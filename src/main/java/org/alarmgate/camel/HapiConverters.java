package org.alarmgate.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.TypeConversionException;
import org.apache.camel.spi.TypeConverterLoader;
import org.apache.camel.spi.TypeConverterRegistry;
import org.apache.camel.support.TypeConverterSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gives Camel converters for the HAPI libraries that the host has. Public only for Camel to load.
 */
public final class HapiConverters implements TypeConverterLoader {
  private static final Optional<Class<?>> HL7 = find("ca.uhn.hl7v2.model.Message");
  private static final Optional<Class<?>> FHIR =
      find("org.hl7.fhir.instance.model.api.IBaseResource");

  @Override
  public void load(TypeConverterRegistry registry) {
    // As a fallback it serves every subclass, and a host's own converters come first.
    registry.addFallbackTypeConverter(
        new TypeConverterSupport() {
          @Override
          public <T> @Nullable T convertTo(
              Class<T> type, @Nullable Exchange exchange, Object value) {
            try {
              return type.cast(convert(type, value));
            } catch (IOException | RuntimeException e) {
              // Camel would remember a null, and never try these two types again.
              throw new TypeConversionException(value, type, e);
            }
          }
        },
        false);
  }

  private static @Nullable Object convert(Class<?> type, Object value) throws IOException {
    if ((isHl7(value) || isFhir(value))
        && (type == String.class || type == byte[].class || type == InputStream.class)) {
      String text = isHl7(value) ? HapiMessages.encode(value) : HapiResources.encode(value);
      byte[] bytes =
          text.getBytes(isHl7(value) ? org.alarmgate.hl7.Message.charsetOf(text) : UTF_8);
      return type == String.class
          ? text
          : type == byte[].class ? bytes : new ByteArrayInputStream(bytes);
    }
    boolean toHl7 = HL7.filter(hapi -> hapi.isAssignableFrom(type)).isPresent();
    if ((!toHl7 && FHIR.filter(hapi -> hapi.isAssignableFrom(type)).isEmpty())
        || !(value instanceof String || value instanceof byte[] || value instanceof InputStream)) {
      return null;
    }
    Object source = value instanceof InputStream stream ? stream.readAllBytes() : value;
    return toHl7 ? HapiMessages.parse(source) : HapiResources.parse(source);
  }

  static boolean isHl7(@Nullable Object body) {
    return HL7.filter(type -> type.isInstance(body)).isPresent();
  }

  static boolean isFhir(@Nullable Object body) {
    return FHIR.filter(type -> type.isInstance(body)).isPresent();
  }

  private static Optional<Class<?>> find(String name) {
    try {
      return Optional.of(Class.forName(name, false, HapiConverters.class.getClassLoader()));
    } catch (ClassNotFoundException absent) {
      return Optional.empty();
    }
  }
}
