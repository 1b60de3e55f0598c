package dev.lintel.manifest;

import java.util.ArrayList;
import java.util.List;

/** One application of a manifest, keeping count as it goes. */
final class Run {
  private final Ledger ledger;
  private final List<String> changed = new ArrayList<>();
  private int unchanged;

  Run(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Saves an entry only if it reads differently than when it was last applied. */
  void ifChanged(String kind, String key, String label, String content, Runnable save) {
    if (ledger.differs(kind, key, content)) {
      save.run();
      ledger.remember(kind, key, content);
      changed.add(kind + " " + label);
    } else {
      unchanged++;
    }
  }

  Changeset result() {
    return new Changeset(changed, unchanged);
  }
}
