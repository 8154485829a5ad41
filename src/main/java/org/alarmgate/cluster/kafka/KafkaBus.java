package org.alarmgate.cluster.kafka;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import org.alarmgate.cluster.MessageBus;
import org.alarmgate.ledger.cluster.RecordWriter;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;
import org.apache.camel.AsyncProducer;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Service;
import org.apache.camel.component.kafka.DefaultKafkaClientFactory;
import org.apache.camel.component.kafka.KafkaClientFactory;
import org.apache.camel.component.kafka.KafkaComponent;
import org.apache.camel.component.kafka.KafkaConfiguration;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.component.kafka.KafkaEndpoint;
import org.apache.camel.component.kafka.PollOnError;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@link MessageBus} on Kafka. Records are sent, and envelopes read, through camel-kafka. */
public final class KafkaBus implements MessageBus {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaBus.class);

  private final CamelContext context;
  private final KafkaSetup setup;
  private final Map<Topic, AsyncProducer> producers = new ConcurrentHashMap<>();

  /** One thread, so that the answers to sends keep their order. */
  private final ExecutorService answers;

  private final Threads threads;

  private @Nullable Service envelopes;
  private @Nullable SignalReader signals;
  private volatile @Nullable GroupConsumer consumer;

  public KafkaBus(CamelContext context, KafkaSetup setup, Threads threads) {
    this.threads = threads;
    this.answers = Executors.newSingleThreadExecutor(threads.named("kafka"));
    this.context = context;
    this.setup = setup;
  }

  @Override
  public synchronized void prepare() throws IOException, InterruptedException {
    KafkaTopics.prepare(setup);
    for (Topic topic : Topic.values()) {
      if (!producers.containsKey(topic)) {
        KafkaEndpoint endpoint =
            endpoint(
                topic,
                new DefaultKafkaClientFactory() {
                  @Override
                  public Producer<String, byte[]> getProducer(Properties camels) {
                    return new KafkaProducer<>(setup.producer(topic));
                  }
                });
        try {
          AsyncProducer producer = endpoint.createAsyncProducer();
          producer.start();
          producers.put(topic, producer);
        } catch (Exception e) {
          throw new IOException(
              "Kafka: " + Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
        // It fails, and has the producer look the topic up: no send may wait for that.
        var unused =
            send(
                topic,
                0,
                "",
                System.currentTimeMillis(),
                topic == Topic.ALARMS ? new byte[0] : new RecordWriter().bytes());
      }
    }
  }

  @Override
  public CompletableFuture<Void> send(
      Topic topic, int shard, String key, long millis, byte[] bytes) {
    AsyncProducer producer = producers.get(topic);
    if (producer == null) {
      return CompletableFuture.failedFuture(new IOException("not connected to Kafka"));
    }
    Exchange exchange = producer.getEndpoint().createExchange();
    exchange.getIn().setBody(bytes);
    exchange.getIn().setHeader(KafkaConstants.KEY, key);
    exchange.getIn().setHeader(KafkaConstants.PARTITION_KEY, shard);
    exchange.getIn().setHeader(KafkaConstants.OVERRIDE_TIMESTAMP, millis);
    CompletableFuture<Void> sent = new CompletableFuture<>();
    producer.process(
        exchange,
        sync -> {
          if (exchange.getException() == null) {
            sent.complete(null);
          } else {
            sent.completeExceptionally(exchange.getException());
          }
        });
    return sent;
  }

  @Override
  public synchronized void join(Listener member, LongSupplier since) {
    if (envelopes != null) {
      return;
    }
    SignalReader reader = new SignalReader(setup, member, since, threads);
    signals = reader;
    KafkaEndpoint endpoint =
        endpoint(
            Topic.ALARMS,
            new DefaultKafkaClientFactory() {
              @Override
              public Consumer<String, byte[]> getConsumer(Properties camels) {
                GroupConsumer made = new GroupConsumer(setup, member, reader);
                consumer = made;
                return made;
              }
            });
    try {
      Service reading =
          endpoint.createConsumer(
              exchange -> {
                Message envelope = exchange.getIn();
                member.envelope(
                    envelope.getHeader(KafkaConstants.PARTITION, Integer.class),
                    envelope.getHeader(KafkaConstants.OFFSET, Long.class),
                    Objects.requireNonNullElse(envelope.getBody(byte[].class), new byte[0]));
              });
      envelopes = reading;
      reading.start();
    } catch (Exception e) {
      throw new IllegalStateException("cannot read from Kafka", e);
    }
  }

  @Override
  public synchronized void leave() {
    stop(envelopes);
    envelopes = null;
    consumer = null;
    if (signals != null) {
      signals.close();
      signals = null;
    }
  }

  @Override
  public CompletableFuture<Set<Integer>> confirm() {
    GroupConsumer member = consumer;
    return member == null ? CompletableFuture.completedFuture(Set.of()) : member.confirm();
  }

  @Override
  public void stored(int shard, long offset) {
    GroupConsumer member = consumer;
    if (member != null) {
      member.stored(shard, offset);
    }
  }

  @Override
  public synchronized void close() {
    leave();
    producers.values().forEach(KafkaBus::stop);
    producers.clear();
    answers.shutdown();
  }

  /** Its clients come from {@code factory}, with our properties in place of Camel's. */
  private KafkaEndpoint endpoint(Topic topic, KafkaClientFactory factory) {
    KafkaEndpoint endpoint =
        new KafkaEndpoint("kafka:" + setup.topic(topic), new KafkaComponent(context));
    KafkaConfiguration options = endpoint.getConfiguration();
    options.setTopic(setup.topic(topic));
    options.setBrokers(setup.brokers());
    options.setGroupId(setup.name());
    options.setValueSerializer(ByteArraySerializer.class.getName());
    options.setWorkerPool(answers);
    options.setPollTimeoutMs(50L);
    options.setShutdownTimeout(5000);
    options.setPreValidateHostAndPort(false);
    options.setPollOnError(PollOnError.RECONNECT);
    // Offsets are ours to commit, once their envelopes are in the ledger.
    options.setAutoCommitEnable(false);
    options.setAllowManualCommit(true);
    endpoint.setKafkaClientFactory(factory);
    return endpoint;
  }

  private static void stop(@Nullable Service service) {
    try {
      if (service != null) {
        service.stop();
      }
    } catch (RuntimeException e) {
      LOG.debug("Kafka's client did not stop cleanly", Failures.redacted(e));
    }
  }
}
