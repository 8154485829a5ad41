package org.alarmgate.pdf;

import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFontDescriptor;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/**
 * The fonts of one page, chosen for each character. Chinese, Japanese and Korean that no font here
 * has are left to the reader's own fonts, as PDF provides. For one thread.
 */
final class Fonts implements AutoCloseable {
  private static final int BOX = 0x25A1;

  /** Characters in one font, by its name in the page's resources. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Run(String font, byte[] codes) {}

  /** A text ready to draw. Its {@code width} is in multiples of the font's size. */
  record Line(String text, List<Run> runs, double width) {}

  /** Adobe's character collections (ISO 32000-1, 9.7.5.2), each with a font that readers know. */
  private enum Collection {
    CHINESE("GB1", "STSong-Light", "UniGB-UTF16-H"),
    JAPANESE("Japan1", "HeiseiKakuGo-W5", "UniJIS-UTF16-H"),
    KOREAN("Korea1", "HYGoThic-Medium", "UniKS-UTF16-H");

    private final String ordering;
    private final String font;
    private final String encoding;

    Collection(String ordering, String font, String encoding) {
      this.ordering = ordering;
      this.font = font;
      this.encoding = encoding;
    }
  }

  private record Embedded(String name, PDType0Font font, TrueTypeFont file) {}

  private final PDDocument document;
  private final COSDictionary resources = new COSDictionary();
  private final Map<FontFiles.Source, Embedded> embedded = new LinkedHashMap<>();

  Fonts(PDDocument document) {
    this.document = document;
  }

  Line line(String text) throws IOException {
    boolean isJapanese =
        text.codePoints()
            .anyMatch(
                character -> collection(character, false).equals(Optional.of(Collection.JAPANESE)));
    List<Run> runs = new ArrayList<>();
    double width = 0;
    for (int character : Glyphs.of(text)) {
      Optional<FontFiles.Source> source = FontFiles.with(character);
      Optional<Collection> collection = collection(character, isJapanese);
      if (source.isEmpty() && collection.isPresent()) {
        runs.add(
            new Run(declare(collection.get()), Character.toString(character).getBytes(UTF_16BE)));
        width += 1;
      } else {
        int shown = source.isPresent() ? character : BOX;
        Embedded font = embed(source.orElse(FontFiles.DEFAULT));
        font.font().addToSubset(shown);
        runs.add(new Run(font.name(), font.font().encode(Character.toString(shown))));
        width += font.font().getStringWidth(Character.toString(shown)) / 1000;
      }
    }
    return new Line(text, runs, width);
  }

  /** Once every line has been made. */
  PDResources finish() throws IOException {
    for (Embedded each : embedded.values()) {
      each.font().subset();
    }
    PDResources all = new PDResources();
    all.getCOSObject().setItem(COSName.FONT, resources);
    return all;
  }

  @Override
  public void close() throws IOException {
    for (Embedded each : embedded.values()) {
      each.file().close();
    }
  }

  private static Optional<Collection> collection(int character, boolean amongKana) {
    return switch (Character.UnicodeScript.of(character)) {
      case HAN, BOPOMOFO -> Optional.of(amongKana ? Collection.JAPANESE : Collection.CHINESE);
      case HIRAGANA, KATAKANA -> Optional.of(Collection.JAPANESE);
      case HANGUL -> Optional.of(Collection.KOREAN);
      // Their punctuation, the mark of a long vowel, and the full-width forms.
      default ->
          (character >= 0x3000 && character <= 0x30FF)
                  || (character >= 0xFF00 && character <= 0xFFEF)
              ? Optional.of(amongKana ? Collection.JAPANESE : Collection.CHINESE)
              : Optional.empty();
    };
  }

  private Embedded embed(FontFiles.Source source) throws IOException {
    Embedded font = embedded.get(source);
    if (font == null) {
      TrueTypeFont file = source.open().get();
      font = new Embedded("F" + embedded.size(), PDType0Font.load(document, file, true), file);
      embedded.put(source, font);
      resources.setItem(font.name(), font.font());
    }
    return font;
  }

  private String declare(Collection collection) {
    COSDictionary system = new COSDictionary();
    system.setString(COSName.REGISTRY, "Adobe");
    system.setString(COSName.ORDERING, collection.ordering);
    system.setInt(COSName.SUPPLEMENT, 2);
    PDFontDescriptor descriptor = new PDFontDescriptor(new COSDictionary());
    descriptor.getCOSObject().setItem(COSName.TYPE, COSName.FONT_DESC);
    descriptor.setFontName(collection.font);
    descriptor.setSymbolic(true);
    descriptor.setFontBoundingBox(new PDRectangle(0, -200, 1000, 1100));
    descriptor.setItalicAngle(0);
    descriptor.setAscent(880);
    descriptor.setDescent(-120);
    descriptor.setCapHeight(700);
    descriptor.setStemV(80);
    COSDictionary glyphs = font(COSName.CID_FONT_TYPE0, collection.font);
    glyphs.setItem(COSName.CIDSYSTEMINFO, system);
    glyphs.setItem(COSName.FONT_DESC, descriptor);
    COSDictionary font = font(COSName.TYPE0, collection.font);
    font.setName(COSName.ENCODING, collection.encoding);
    font.setItem(COSName.DESCENDANT_FONTS, new COSArray(List.of(glyphs)));
    resources.setItem(collection.ordering, font);
    return collection.ordering;
  }

  private static COSDictionary font(COSName subtype, String name) {
    COSDictionary font = new COSDictionary();
    font.setItem(COSName.TYPE, COSName.FONT);
    font.setItem(COSName.SUBTYPE, subtype);
    font.setName(COSName.BASE_FONT, name);
    return font;
  }
}
