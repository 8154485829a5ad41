package org.alarmgate.fhir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.feed.Fault;
import org.jspecify.annotations.Nullable;

/**
 * An element of a resource of any FHIR version, the same whether it came as JSON or as XML. An
 * absent element is an empty one that still knows its path. Not changed once it is parsed.
 */
public final class Element {
  private static final int FEW = 64;
  private static final Pattern TYPE = Pattern.compile("[A-Za-z]{2,64}");
  private static final Set<String> LISTS = Set.of("entry", "component", "contained", "derivedFrom");

  private final @Nullable Element parent;
  private final String name;
  private final int index;
  private Map<String, List<Element>> children = Map.of();
  private Set<String> nulls = Set.of();
  private String value = "";
  private @Nullable String text;

  private Element(@Nullable Element parent, String name, int index) {
    this.parent = parent;
    this.name = name;
    this.index = index;
  }

  public static Element root() {
    return new Element(null, "", 0);
  }

  void addNull(String childName) {
    if (nulls.isEmpty()) {
      nulls = new HashSet<>();
    }
    nulls.add(childName);
  }

  /** Whether JSON gave a child as null, which FHIR forbids. It then counts as absent. */
  public boolean isNull(String childName) {
    return nulls.contains(childName);
  }

  Element add(String childName) {
    if (children.isEmpty()) {
      children = new HashMap<>(4);
    }
    List<Element> siblings = children.computeIfAbsent(childName, n -> new ArrayList<>(1));
    Element child = new Element(this, childName, siblings.size());
    siblings.add(child);
    return child;
  }

  void set(String newValue) {
    value = newValue.strip();
    text = null;
  }

  /** The first child of that name. */
  public Element get(String childName) {
    List<Element> all = all(childName);
    return all.isEmpty() ? new Element(this, childName, 0) : all.get(0);
  }

  /** The first of these children that is present: versions name one thing differently. */
  public Element first(String... names) {
    return get(Arrays.stream(names).filter(n -> get(n).exists()).findFirst().orElse(names[0]));
  }

  public List<Element> all(String childName) {
    return children.getOrDefault(childName, List.of());
  }

  /** The head of a list that is short in any sane resource, for one that is read repeatedly. */
  public List<Element> few(String childName) {
    List<Element> all = all(childName);
    return all.subList(0, Math.min(all.size(), FEW));
  }

  public Stream<Element> children() {
    return children.values().stream().flatMap(List::stream);
  }

  public Optional<Element> parent() {
    return Optional.ofNullable(parent);
  }

  /** Its name among its parent's children; empty for a root. */
  public String name() {
    return name;
  }

  /** Its place among the children of that name. */
  public int index() {
    return index;
  }

  public Element extension(String url) {
    return few("extension").stream()
        .filter(extension -> extension.get("url").value.equals(url))
        .findFirst()
        .orElseGet(() -> new Element(this, "extension", 0));
  }

  public boolean exists() {
    return !value.isEmpty() || !children.isEmpty();
  }

  /** A primitive as it was written, however long. */
  public String value() {
    return value;
  }

  /**
   * A primitive as one line of bounded length. Kept, since many resources may refer to this one.
   */
  public String text() {
    if (text == null) {
      text = value.isEmpty() ? "" : Values.text(value);
    }
    return text;
  }

  public String text(String childName) {
    return get(childName).text();
  }

  /** Empty for an element that is not a resource. */
  public String type() {
    String type = get("resourceType").value;
    return !type.isEmpty() && TYPE.matcher(type).matches() ? type : "";
  }

  public boolean is(String type) {
    return get("resourceType").value.equalsIgnoreCase(type);
  }

  /** Such as {@code Bundle.entry[2].resource.code}. */
  String path() {
    if (parent == null) {
      return ResourceTypes.isKnown(type()) ? type() : "Resource";
    }
    boolean listed = LISTS.contains(name) || parent.all(name).size() > 1;
    return parent.path() + "." + name + (listed ? "[" + index + "]" : "");
  }

  Fault fault(Fault.Type type, String problem) {
    return Fault.of(type, path() + ": " + problem);
  }

  /** The element is missing, or is not what was expected. */
  public MalformedException expected(String what) {
    return new MalformedException(
        fault(exists() ? Fault.Type.BAD_VALUE : Fault.Type.MISSING, "expected " + what));
  }
}
