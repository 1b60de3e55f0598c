package dev.lintel.standins;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * Ports for servers that bind them only later. One that the system chose could go to another socket
 * meanwhile, so these lie below its range, in a block that this process has to itself.
 */
public final class Ports {
  private static final int BLOCK = 500;

  /** It stays bound, which tells other processes that the ports after it are taken. */
  private static final ServerSocket CLAIM = claim();

  private static int taken;

  private Ports() {}

  /** Never the same one twice. */
  public static synchronized int next() {
    while (++taken < BLOCK) {
      int port = CLAIM.getLocalPort() + taken;
      try (ServerSocket trial = bind(port)) {
        return trial.getLocalPort();
      } catch (IOException e) {
        // Some other program has it.
      }
    }
    throw new IllegalStateException("This process has used up its " + BLOCK + " ports");
  }

  private static ServerSocket claim() {
    for (int port = 20_000; port < 32_000; port += BLOCK) {
      try {
        return bind(port);
      } catch (IOException e) {
        // Another process has this block.
      }
    }
    throw new IllegalStateException("No block of ports is free");
  }

  private static ServerSocket bind(int port) throws IOException {
    return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
  }
}
