package org.alarmgate.pdf;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.fontbox.util.autodetect.FontFileFinder;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.io.RandomAccessReadBufferedFile;
import org.apache.pdfbox.pdmodel.font.PDFont;

/**
 * The TrueType fonts that may be embedded: the one that PDFBox carries, and then this machine's.
 * Thread-safe.
 */
final class FontFiles {
  private static final String BUNDLED =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** A font, and the characters that it has. */
  record Source(IoSupplier<TrueTypeFont> open, BitSet characters) {}

  /** Opens something that the caller closes. */
  @FunctionalInterface
  interface IoSupplier<T> {
    T get() throws IOException;
  }

  static final Source DEFAULT =
      source(
              () -> {
                try (InputStream in = requireNonNull(PDFont.class.getResourceAsStream(BUNDLED))) {
                  return new TTFParser().parse(new RandomAccessReadBuffer(in));
                }
              })
          .orElseThrow();

  /** Read only when a character is first missed, since that can take a second. */
  private static final class Installed {
    static final List<Source> ALL =
        new FontFileFinder()
            .find().stream()
                .map(File::new)
                .filter(file -> file.getName().toLowerCase(Locale.ROOT).endsWith(".ttf"))
                .sorted(
                    Comparator.comparing(
                            (File file) ->
                                file.getName()
                                    .matches(
                                        "(?i).*(bold|italic|oblique|light|mono|serif|condensed|math).*"))
                        .thenComparing(File::getPath))
                .flatMap(
                    file ->
                        source(() -> new TTFParser().parse(new RandomAccessReadBufferedFile(file)))
                            .stream())
                .toList();
  }

  private FontFiles() {}

  static Optional<Source> with(int character) {
    return DEFAULT.characters().get(character)
        ? Optional.of(DEFAULT)
        : Installed.ALL.stream().filter(font -> font.characters().get(character)).findFirst();
  }

  /** Empty for a font that is damaged, has no outlines, or whose licence restricts embedding. */
  private static Optional<Source> source(IoSupplier<TrueTypeFont> open) {
    try (TrueTypeFont font = open.get()) {
      if (font.getGlyph() == null
          || font.getOS2Windows() == null
          || (font.getOS2Windows().getFsType() & 0x302) != 0) {
        return Optional.empty();
      }
      CmapLookup glyphs = font.getUnicodeCmapLookup();
      BitSet characters = new BitSet();
      IntStream.range(0, 0x30000)
          .filter(character -> glyphs.getGlyphId(character) != 0)
          .forEach(characters::set);
      return Optional.of(new Source(open, characters));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
