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
    graph.addInput(floats(INPUT, features));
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
    GraphProto.Builder whole = graph.clone().addOutput(floats(OUTPUT, 1));
    whole.addNodeBuilder().setOpType("Identity").addInput(probability).addOutput(OUTPUT);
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

  private static ValueInfoProto floats(String name, int columns) {
    TensorShapeProto.Builder shape = TensorShapeProto.newBuilder();
    shape.addDimBuilder().setDimParam("alarms");
    shape.addDimBuilder().setDimValue(columns);
    TypeProto.Builder type = TypeProto.newBuilder();
    type.getTensorTypeBuilder().setElemType(TensorProto.DataType.FLOAT.getNumber()).setShape(shape);
    return ValueInfoProto.newBuilder().setName(name).setType(type).build();
  }
}
