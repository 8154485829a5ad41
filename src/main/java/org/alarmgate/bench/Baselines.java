package org.alarmgate.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.util.idgenerator.InMemoryIDGenerator;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.InetAddress;
import java.util.List;
import org.alarmgate.mllp.Frame;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.hl7.HL7;
import org.apache.camel.component.hl7.HL7DataFormat;
import org.apache.camel.component.hl7.HL7MLLPNettyDecoderFactory;
import org.apache.camel.component.hl7.HL7MLLPNettyEncoderFactory;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.ProcessorDefinition;

/** The two servers that the gateway's intake is compared with. Neither stores anything. */
final class Baselines {
  private Baselines() {}

  /**
   * The usual Camel route: camel-netty, a HAPI parse, and HAPI's ACK. It may have the score step
   * too.
   */
  static void stock(int port, boolean scores) throws Exception {
    HapiContext hapi = new DefaultHapiContext();
    // The default writes a file into the working directory.
    hapi.getParserConfiguration().setIdGenerator(new InMemoryIDGenerator());
    HL7DataFormat format = new HL7DataFormat();
    format.setHapiContext(hapi);
    CamelContext camel = new DefaultCamelContext();
    camel.getRegistry().bind("decoder", new HL7MLLPNettyDecoderFactory());
    camel.getRegistry().bind("encoder", new HL7MLLPNettyEncoderFactory());
    RouteBuilder.addRoutes(
        camel,
        routes -> {
          ProcessorDefinition<?> parsed =
              routes
                  .from(
                      "netty:tcp://127.0.0.1:"
                          + port
                          + "?sync=true&decoders=#decoder&encoders=#encoder")
                  .unmarshal(format);
          (scores ? parsed.to("alarmgate:score") : parsed).transform(HL7.ack());
        });
    camel.start();
  }

  /** Netty that only cuts frames and answers each with its MSH-10. */
  static void bare(int port) {
    new ServerBootstrap()
        .group(new NioEventLoopGroup(Runtime.getRuntime().availableProcessors()))
        .channel(NioServerSocketChannel.class)
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                channel.pipeline().addLast(new Acknowledger());
              }
            })
        .bind(InetAddress.getLoopbackAddress(), port)
        .syncUninterruptibly();
  }

  private static final class Acknowledger extends ByteToMessageDecoder {
    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
      int length = in.bytesBefore((byte) 0x1c);
      if (length >= 0) {
        String id =
            in.toString(in.readerIndex(), Math.min(length, 128), ISO_8859_1).split("\\|", 11)[9];
        in.skipBytes(length + 1);
        var unused =
            context.write(
                Unpooled.wrappedBuffer(
                    Frame.wrap(
                        ("MSH|^~\\&|||||||ACK|" + id + "|P|2.6\rMSA|CA|" + id + "\r")
                            .getBytes(ISO_8859_1))));
      }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) throws Exception {
      context.flush();
      super.channelReadComplete(context);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      var unused = context.close();
    }
  }
}
