package org.alarmgate.campaign;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Words;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;

/**
 * Runs a gateway through many lives, each with faults in it and kill -9 at its end. The seed fixes
 * the plan.
 */
final class Campaign implements AutoCloseable {
  private enum Fault {
    STALL,
    RESET,
    NAK,
    WRONG_ACK,
    REJECT_FOR_EVER,
    EDIT_ROUTES,
    FULL_DISK,
    HUNG_LEDGER,
    CLOCK_JUMP,
    MODEL_THROWS,
    MODEL_HANGS,
    FLOOD
  }

  /** How late the timer that ends a hold may fire, on two cores that the campaign keeps busy. */
  private static final Duration HOLD_SLACK = Duration.ofMillis(750);

  private static final String FLOOD_BLOCK =
      Hl7.bed("FLOOD").withSender("FLOOD").waves(0, 10).replace("|AL|NE", "|NE|NE");

  final Checker checker;
  final GatewayUnderTest gateway;
  final Map<String, Integer> faults = new TreeMap<>();
  private final Receivers receivers = new Receivers(this::receive);
  private final Map<String, Queue<Fault>> pending =
      Receivers.NAMES.stream()
          .collect(Collectors.toMap(name -> name, name -> new ConcurrentLinkedQueue<>()));
  private final Rejector rejector = new Rejector();
  private final long seed;
  private final Random random;
  private final Deque<Fault> deck = new ArrayDeque<>();

  /**
   * {@code slack} is what the machine may add to a message's way. See {@link GatewayUnderTest} for
   * {@code filter}.
   */
  Campaign(Path folder, long seed, Duration slack, String filter) throws IOException {
    this.seed = seed;
    random = new Random(seed);
    checker =
        new Checker(
            GatewayUnderTest.HOLD.plus(HOLD_SLACK),
            GatewayUnderTest.HOLD.plus(slack),
            Receivers.NAMES.toArray(String[]::new));
    gateway = new GatewayUnderTest(folder, receivers, filter);
  }

  /**
   * Returns once no more than {@code missing} deliveries are still owed, or none has come for a
   * minute.
   */
  void run(int alarms, int kills, int faultsALife, int missing) throws Exception {
    try (Monitors monitors = new Monitors(gateway, checker, alarms, seed, Duration.ofMinutes(1))) {
      int share = alarms / (kills + 1);
      for (int life = 0; life < kills; life++) {
        gateway.start();
        monitors.allow(share);
        if (life % 21 == 20) {
          pause(random.nextInt(4000));
          count("kill while starting");
        } else {
          gateway.awaitReady();
          for (int i = 0; i < faultsALife; i++) {
            inflict(draw());
          }
          int mark = life * share + share / 2 + random.nextInt(share / 2);
          await()
              .pollInterval(Duration.ofMillis(3))
              .atMost(Duration.ofMinutes(10))
              .until(() -> monitors.raised() >= mark);
          count("kill");
        }
        gateway.close();
      }
      gateway.start();
      gateway.awaitReady();
      monitors.allow(alarms);
      monitors.awaitDone();
      faults.put("NAKs to monitors", monitors.refused());
    }
    checker.awaitDeliveries(missing);
    checker.compareWithLedger(gateway.ledger());
  }

  @Override
  public void close() throws IOException {
    gateway.close();
    receivers.close();
  }

  /** Every fault comes once before any comes again. */
  private Fault draw() {
    if (deck.isEmpty()) {
      List<Fault> all = Arrays.asList(Fault.values());
      Collections.shuffle(all, random);
      deck.addAll(all);
    }
    return deck.remove();
  }

  private void inflict(Fault fault) throws Exception {
    pause(random.nextInt(400));
    count(Words.of(fault));
    switch (fault) {
      case STALL, RESET, NAK, WRONG_ACK ->
          pending
              .get(random.nextBoolean() ? Receivers.NURSE_CALL : Checker.RECORD)
              .addAll(Collections.nCopies(1 + random.nextInt(5), fault));
      case REJECT_FOR_EVER -> rejector.arm();
      case EDIT_ROUTES -> {
        GatewayUnderTest.editRoutes(gateway.routes());
        pause(2000);
      }
      case HUNG_LEDGER -> {
        try (Connection other = gateway.ledger();
            Statement lock = other.createStatement()) {
          lock.execute("BEGIN IMMEDIATE");
          pause(500 + random.nextInt(4000));
        }
      }
      case FULL_DISK -> {
        gateway.setDiskFull(true);
        pause(300 + random.nextInt(1200));
        gateway.setDiskFull(false);
      }
      case CLOCK_JUMP -> gateway.tell(random.nextInt(4 * 86_400) - 2 * 86_400);
      case MODEL_THROWS, MODEL_HANGS -> {
        gateway.tell(fault == Fault.MODEL_THROWS ? "throws" : "hangs");
        pause(1200);
        gateway.tell("works");
      }
      case FLOOD -> {
        try (Wire flood = new Wire(gateway.port)) {
          for (int i = 0; i < 500; i++) {
            flood.write(Wire.framed(FLOOD_BLOCK));
          }
        }
      }
    }
  }

  private void receive(String name, String message, Wire wire) throws IOException {

    if (rejector.rejects(name, message, wire, checker)) {
      return;
    }
    Fault fault = pending.get(name).poll();
    if (fault == null) {
      checker.accepted(name, message, gateway.upNanos());
      Receiver.ACCEPT.on(message, wire);
    } else if (fault == Fault.RESET) {
      wire.reset();
    } else if (fault != Fault.STALL) {
      wire.write(
          Wire.framed(
              fault == Fault.NAK ? Receiver.ack("CE", message) : Receiver.ack("CA", FLOOD_BLOCK)));
    }
  }

  private void count(String fault) {
    faults.merge(fault, 1, Integer::sum);
  }

  /** The length of a fault, or the time to the next: nothing is being waited for. */
  static void pause(int millis) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
  }
}
