package org.alarmgate.gateway.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.config.RosterFile;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.BedNames;
import org.alarmgate.feed.Dialect;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.paging.Roster;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Scorer;
import org.alarmgate.support.Failures;

/**
 * What a site can change while the gateway runs: policy, dialects, assignments, beds and models.
 * Thread-safe.
 */
public final class SiteConfiguration implements AutoCloseable {

  private final Optional<SiteFiles> files;
  private final Optional<Path> modelFolder;
  private final Optional<Path> shadowModelFolder;
  private final Reloadable<Policy> policy;
  private final Reloadable<List<Dialect>> dialects;
  private final Reloadable<Roster> roster;
  private final Reloadable<BedNames> bedNames;
  private final ReloadableModel model;
  private final Optional<ReloadableModel> shadowModel;
  private volatile BedCoverage coverage = new BedCoverage(BedNames.NONE, Roster.EMPTY);

  /** Reads and checks them all. Where no folder is given, what is inside the jar stands in. */
  public SiteConfiguration(
      Optional<Path> configDir, Optional<Path> modelDir, Optional<Path> shadowModelDir) {
    files = configDir.map(SiteFiles::new);
    modelFolder = modelDir;
    shadowModelFolder = shadowModelDir;
    policy =
        new Reloadable<>(
            "policy",
            () -> named(configDir, SiteFiles.POLICY),
            () ->
                configDir
                    .map(SiteFiles::new)
                    .map(SiteFiles::policy)
                    .orElseGet(ShippedFiles::policy));
    dialects =
        new Reloadable<>(
            "dialects",
            () -> configDir.map(SiteFiles::new).map(SiteFiles::dialectFiles).orElse(List.of()),
            () -> dialects(configDir));
    roster =
        new Reloadable<>(
            "assignments",
            () -> named(configDir, SiteFiles.ASSIGNMENTS),
            () -> configDir.map(SiteFiles::new).map(SiteFiles::roster).orElse(Roster.EMPTY));
    bedNames =
        new Reloadable<>(
            "beds",
            () -> named(configDir, SiteFiles.BEDS),
            () -> configDir.map(SiteFiles::new).map(SiteFiles::bedNames).orElse(BedNames.NONE));
    model = new ReloadableModel("model", modelDir);
    try {
      shadowModel =
          shadowModelDir.map(folder -> new ReloadableModel("shadow-model", Optional.of(folder)));
    } catch (RuntimeException e) {
      model.close();
      throw e;
    }
  }

  /** A folder's dialects, or the shipped ones where it has no {@code dialects/}. */
  public static List<Dialect> dialects(Optional<Path> configDir) {
    return configDir
        .map(SiteFiles::new)
        .filter(SiteFiles::hasDialects)
        .map(files -> files.dialects(ShippedFiles::dialects))
        .orElseGet(ShippedFiles::dialects);
  }

  public List<Dialect> dialects() {
    return dialects.get();
  }

  public Policy policy() {
    return policy.get();
  }

  /** As it is written now, which an edit may have made wrong. */
  public String policyText() {
    return files
        .map(site -> ConfigNode.text(site.folder().resolve(SiteFiles.POLICY)))
        .orElseGet(ShippedFiles::policyText);
  }

  /** Empty for the model inside the jar. */
  public Optional<Path> modelFolder() {
    return modelFolder;
  }

  public Optional<Path> shadowModelFolder() {
    return shadowModelFolder;
  }

  public Roster roster() {
    return roster.get();
  }

  public BedNames bedNames() {
    return bedNames.get();
  }

  /** Of the beds and the assignments as they are now. */
  public BedCoverage coverage() {
    BedCoverage last = coverage;
    if (!last.isOf(bedNames.get(), roster.get())) {
      last = new BedCoverage(bedNames.get(), roster.get());
      coverage = last;
    }
    return last;
  }

  public List<String> unmatched(Bed bed) {
    return coverage().unmatched(bed);
  }

  public Scorer model() {
    return model;
  }

  public Optional<String> shadowModelName() {
    return shadowModel.map(ReloadableModel::model);
  }

  public Optional<ReloadableModel> shadowModel() {
    return shadowModel;
  }

  /** Records what is in force, which shows any edit made while the gateway was down. */
  public void recordAll(Consumer<ConfigChanges.Change> record, Instant now) {
    all().forEach(each -> record.accept(each.current(now)));
  }

  /** Takes, or refuses, whatever has been edited. */
  public void reload(Consumer<ConfigChanges.Change> record, Instant now) {
    all().forEach(each -> each.poll(now).ifPresent(record));
  }

  /** Replaces the assignments file, if the CSV is valid, and takes it at once. */
  public synchronized void assign(byte[] csv, Consumer<ConfigChanges.Change> record, Instant now)
      throws IOException {
    Path file =
        files
            .orElseThrow(() -> new IOException("the component has no configDir"))
            .folder()
            .resolve(SiteFiles.ASSIGNMENTS);
    try {
      var unused = RosterFile.read("assignments", csv);
    } catch (BadInputException e) {
      record.accept(new ConfigChanges.Change(now, "assignments", Failures.describe(e), ""));
      throw e;
    }
    Path draft =
        file.resolveSibling("." + SiteFiles.ASSIGNMENTS + "." + ProcessHandle.current().pid());
    Files.write(
        draft,
        csv,
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.WRITE,
        StandardOpenOption.SYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    record.accept(roster.reload(now));
  }

  /** When the assignments file was last written; long ago if there is none. */
  public Instant assignedAt() {
    try {
      return files.isEmpty()
          ? Instant.EPOCH
          : Files.getLastModifiedTime(files.get().folder().resolve(SiteFiles.ASSIGNMENTS))
              .toInstant();
    } catch (IOException absent) {
      return Instant.EPOCH;
    }
  }

  @Override
  public void close() {
    model.close();
    shadowModel.ifPresent(ReloadableModel::close);
  }

  private List<Reloadable<?>> all() {
    List<Reloadable<?>> all =
        new ArrayList<>(List.of(policy, dialects, roster, bedNames, model.files()));
    shadowModel.ifPresent(shadow -> all.add(shadow.files()));
    return all;
  }

  private static List<Path> named(Optional<Path> folder, String name) {
    return folder.map(path -> List.of(path.resolve(name))).orElse(List.of());
  }
}
