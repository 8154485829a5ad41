package org.alarmgate.camel;

import java.net.URI;
import java.time.Instant;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.config.Setting;
import org.alarmgate.hl7.encode.MotionWriter;
import org.alarmgate.input.Value;
import org.alarmgate.motion.Camera;
import org.alarmgate.motion.Region;
import org.alarmgate.signal.MotionLevels;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * {@code alarmgate:camera}: watches a bed. Each second with evidence is an exchange whose body is a
 * PCD-01 with the three motion levels; no frame ever enters a route (S11).
 */
final class CameraEndpoint extends AlarmgateEndpoint {
  private final URI url;
  private final Bed bed;
  private final Region region;

  CameraEndpoint(EndpointUri uri) {
    super(uri);
    this.url = Setting.cameraUrl(uri.value("url", uri.options().getUrl()));
    this.bed = uri.value("bed", uri.options().getBed()).bed();
    Value area = uri.value("region", uri.options().getRegion());
    try {
      this.region = Region.parse(area.text());
    } catch (BadInputException e) {
      throw area.error(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public Consumer createConsumer(Processor processor) throws Exception {
    CameraConsumer watcher = new CameraConsumer(processor);
    configureConsumer(watcher);
    return watcher;
  }

  private final class CameraConsumer extends DefaultConsumer {
    private @Nullable Camera camera;

    CameraConsumer(Processor processor) {
      super(CameraEndpoint.this, processor);
    }

    @Override
    protected void doStart() throws Exception {
      super.doStart();
      camera = new Camera(url, region, holder().clock(), this::route);
    }

    @Override
    protected void doStop() throws Exception {
      if (camera != null) {
        camera.close();
      }
      super.doStop();
    }

    private void route(Instant second, MotionLevels levels) {
      Exchange exchange = getEndpoint().createExchange();
      exchange.getIn().setBody(MotionWriter.write(bed, second, levels));
      // A second that a route fails on is simply no evidence.
      getAsyncProcessor().process(exchange, sync -> reportFailure(exchange));
    }
  }
}
