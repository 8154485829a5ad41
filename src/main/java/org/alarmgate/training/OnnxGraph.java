package org.alarmgate.training;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorShapeProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import java.util.Arrays;
import java.util.List;

/**
 * Builds an ONNX model from {@link #INPUT}, floats {@code [alarms, features]}, to {@link #OUTPUT},
 * floats {@code [alarms, 1]}. Each method returns the name of the tensor it adds.
 */
public final class OnnxGraph {
  public static final String INPUT = "features";
  public static final String OUTPUT = "probability";

  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;
  private static final String ML = "ai.onnx.ml";
  private static final int ML_OPSET = 3;

  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("alarmgate");

  public OnnxGraph(int features) {
    this(INPUT, "alarms", features);
  }

  /** With another input. Each dimension is a number, or the name of one that varies. */
  public OnnxGraph(String input, Object... shape) {
    graph.addInput(floats(input, shape));
  }

  /** An attribute that is a list of whole numbers. */
  public static AttributeProto attribute(String name, long... values) {
    return AttributeProto.newBuilder()
        .setName(name)
        .setType(AttributeProto.AttributeType.INTS)
        .addAllInts(Arrays.stream(values).boxed().toList())
        .build();
  }

  /** A float tensor, in row-major order. */
  public String constant(double[] values, long... shape) {
    TensorProto.Builder tensor = tensor(TensorProto.DataType.FLOAT, shape);
    Arrays.stream(values).forEach(value -> tensor.addFloatData((float) value));
    graph.addInitializer(tensor);
    return tensor.getName();
  }

  /** A list of whole numbers, such as indices or axes. */
  public String indices(long... values) {
    TensorProto.Builder tensor = tensor(TensorProto.DataType.INT64, values.length);
    Arrays.stream(values).forEach(tensor::addInt64Data);
    graph.addInitializer(tensor);
    return tensor.getName();
  }

  /** An operator of the standard domain. */
  public String node(String operator, String... inputs) {
    return node("", operator, List.of(), inputs);
  }

  /** An operator with attributes; the domain is empty or {@code ai.onnx.ml}. */
  public String node(
      String domain, String operator, List<AttributeProto> attributes, String... inputs) {
    String name = operator + graph.getNodeCount();
    graph.addNode(
        NodeProto.newBuilder()
            .setDomain(domain)
            .setOpType(operator)
            .addAllInput(List.of(inputs))
            .addAllAttribute(attributes)
            .addOutput(name));
    return name;
  }

  /** The finished model, whose output is the given tensor. */
  public byte[] build(String probability) {
    return build(probability, OUTPUT, "alarms", 1);
  }

  /** Likewise, with another name and shape. */
  public byte[] build(String tensor, String output, Object... shape) {
    GraphProto.Builder whole = graph.clone().addOutput(floats(output, shape));
    whole.addNodeBuilder().setOpType("Identity").addInput(tensor).addOutput(output);
    return ModelProto.newBuilder()
        .setIrVersion(IR_VERSION)
        .setProducerName("alarmgate")
        .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(OPSET))
        .addOpsetImport(OperatorSetIdProto.newBuilder().setDomain(ML).setVersion(ML_OPSET))
        .setGraph(whole)
        .build()
        .toByteArray();
  }

  private TensorProto.Builder tensor(TensorProto.DataType type, long... shape) {
    return TensorProto.newBuilder()
        .setName("constant" + graph.getInitializerCount())
        .setDataType(type.getNumber())
        .addAllDims(Arrays.stream(shape).boxed().toList());
  }

  private static ValueInfoProto floats(String name, Object... dimensions) {
    TensorShapeProto.Builder shape = TensorShapeProto.newBuilder();
    for (Object dimension : dimensions) {
      if (dimension instanceof Integer size) {
        shape.addDimBuilder().setDimValue(size);
      } else {
        shape.addDimBuilder().setDimParam(dimension.toString());
      }
    }
    TypeProto.Builder type = TypeProto.newBuilder();
    type.getTensorTypeBuilder().setElemType(TensorProto.DataType.FLOAT.getNumber()).setShape(shape);
    return ValueInfoProto.newBuilder().setName(name).setType(type).build();
  }
}
