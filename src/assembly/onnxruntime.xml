<?xml version="1.0" encoding="UTF-8"?>
<!-- ONNX Runtime for every system, without its debugging symbols, which are half of its size. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>onnxruntime</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>com.microsoft.onnxruntime:onnxruntime</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <excludes>
          <exclude>**/*.dSYM/**</exclude>
          <exclude>**/*.pdb</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
