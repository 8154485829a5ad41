package org.alarmgate.motion;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jcodec.codecs.h264.H264Utils;

/** Just enough RTSP (RFC 2326) to play H.264 in a loop to one client, at 13 frames a second. */
final class RtspCamera implements AutoCloseable {
  private static final String SDP =
      "v=0\r\ns=bed\r\nt=0 0\r\nm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=control:v\r\n";

  private final ServerSocket server =
      new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private final List<ByteBuffer> units;
  private volatile Socket client;
  private int sent;
  private int frames;

  /** Takes an H.264 stream with one slice a frame and no B-frames. */
  RtspCamera(byte[] h264) throws IOException {
    units = H264Utils.splitFrame(ByteBuffer.wrap(h264));
    var unused = thread.submit(() -> answer().isDone());
  }

  URI url() {
    return URI.create("rtsp://127.0.0.1:" + server.getLocalPort() + "/bed");
  }

  private Future<?> answer() throws IOException {
    client = server.accept();
    BufferedReader in =
        new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII));
    OutputStream out = client.getOutputStream();
    String request;
    do {
      request = in.readLine();
      StringBuilder reply = new StringBuilder("RTSP/1.0 200 OK\r\nSession: 1\r\n");
      for (String line = in.readLine(); !line.isEmpty(); line = in.readLine()) {
        if (line.startsWith("CSeq") || line.startsWith("Transport")) {
          reply.append(line).append("\r\n");
        }
      }
      String body = request.startsWith("DESCRIBE") ? SDP : "";
      out.write(
          (reply + "Content-Length: " + body.length() + "\r\n\r\n" + body).getBytes(US_ASCII));
    } while (!request.startsWith("PLAY"));
    return thread.scheduleAtFixedRate(() -> sendFrame(out), 0, 1000 / 13, TimeUnit.MILLISECONDS);
  }

  private void sendFrame(OutputStream out) {
    try {
      boolean slice;
      do {
        ByteBuffer unit = units.get(sent % units.size()).duplicate();
        slice = (unit.get(unit.position()) & 0x1F) <= 5;
        ByteBuffer packet = ByteBuffer.allocate(16 + unit.remaining());
        packet.put((byte) '$').put((byte) 0).putShort((short) (12 + unit.remaining()));
        packet.put((byte) 0x80).put((byte) (slice ? 0x80 | 96 : 96)).putShort((short) sent++);
        out.write(packet.putInt(frames * (90_000 / 13)).putInt(1).put(unit).array());
      } while (!slice);
      frames++;
    } catch (IOException e) {
      thread.shutdown();
    }
  }

  @Override
  public void close() throws IOException {
    thread.shutdownNow();
    server.close();
    if (client != null) {
      client.close();
    }
  }
}
