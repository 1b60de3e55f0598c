package dev.lintel.standins.kms;

import com.google.protobuf.Descriptors.Descriptor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts the calls and hands each the fault that is due for it. */
final class Faults {
  private static final String ANY = "*";

  private record Injection(String rpc, Fault fault, int times) {}

  private final Map<String, Descriptor> responses = new HashMap<>();
  private final Map<String, Integer> calls = new HashMap<>();
  private final List<Injection> queue = new ArrayList<>();

  synchronized void register(String rpc, Descriptor response) {
    responses.put(rpc, response);
  }

  synchronized void inject(String rpc, Fault fault, int times) {
    // A test whose fault can never strike would pass without proving anything.
    if (!rpc.equals(ANY) && !Tampering.canShow(fault, response(rpc))) {
      throw new IllegalArgumentException(rpc + " has no field that could show " + fault);
    }
    if (times < 0) {
      throw new IllegalArgumentException("Negative count: " + times);
    }
    if (times > 0) {
      queue.add(new Injection(rpc, fault, times));
    }
  }

  synchronized void heal() {
    queue.clear();
  }

  synchronized int calls(String rpc) {
    if (!rpc.equals(ANY)) {
      response(rpc);
    }
    return calls.getOrDefault(rpc, 0);
  }

  synchronized @Nullable Fault arrive(String rpc) {
    calls.merge(rpc, 1, Integer::sum);
    calls.merge(ANY, 1, Integer::sum);
    for (var injections = queue.listIterator(); injections.hasNext(); ) {
      Injection next = injections.next();
      boolean named = next.rpc().equals(rpc) || next.rpc().equals(ANY);
      if (named && Tampering.canShow(next.fault(), response(rpc))) {
        if (next.times() == 1) {
          injections.remove();
        } else if (next.times() != Integer.MAX_VALUE) {
          injections.set(new Injection(next.rpc(), next.fault(), next.times() - 1));
        }
        return next.fault();
      }
    }
    return null;
  }

  private Descriptor response(String rpc) {
    Descriptor response = responses.get(rpc);
    if (response == null) {
      throw new IllegalArgumentException("The stand-in has no call named " + rpc);
    }
    return response;
  }
}
