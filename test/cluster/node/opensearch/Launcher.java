import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.opensearch.Version;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.common.util.io.IOUtils;
import org.opensearch.http.HttpServerTransport;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugins.PluginInfo;
import org.opensearch.transport.TransportService;

/**
 * An OpenSearch 2 or 3 cluster on loopback, in one process. The arguments are the HTTP port and the number of nodes.
 * It lives until its standard input ends, so it never outlives its parent.
 */
public final class Launcher extends Node {
  private static final List<String> MODULES = List.of(
      "org.opensearch.transport.Netty4",
      "org.opensearch.analysis.common.CommonAnalysis",
      "org.opensearch.index.reindex.Reindex");

  @SuppressWarnings({"rawtypes", "unchecked"})
  private Launcher(Settings settings) throws ClassNotFoundException {
    super(InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, null), (List) plugins(), true);
  }

  /** Version 2 takes its plugins as classes. Version 3 takes descriptions, and has renamed the classes. */
  private static List<Object> plugins() throws ClassNotFoundException {
    List<Object> plugins = new ArrayList<>();
    for (String name : MODULES) {
      plugins.add(Version.CURRENT.major < 3
          ? Class.forName(name + "Plugin")
          : new PluginInfo(name, name, "0", Version.CURRENT, "21", name + "ModulePlugin", List.of(), false));
    }
    if (Version.CURRENT.major < 3) plugins.add(Class.forName("org.opensearch.ingest.common.IngestCommonPlugin"));
    return plugins;
  }

  private static Settings.Builder settings(Path home, String name, String port) {
    return Settings.builder()
        .put("path.home", home.resolve(name).toString())
        .put("cluster.name", "neartime")
        .put("node.name", name)
        .put("network.host", "127.0.0.1")
        .put("http.port", port)
        // Any free port, so that several clusters can run side by side.
        .put("transport.port", "0")
        // A nearly full disk or a busy small heap would otherwise turn into refused requests.
        .put("cluster.routing.allocation.disk.threshold_enabled", false)
        .put("indices.breaker.total.use_real_memory", false);
  }

  private static void remove(Path folder) {
    try {
      IOUtils.rm(folder);
    } catch (IOException failure) {
      System.err.println("Could not remove " + folder + ": " + failure);
    }
  }

  public static void main(String[] arguments) throws Exception {
    int count = Integer.parseInt(arguments[1]);
    Path home = Files.createTempDirectory("neartime-opensearch-");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(home)));
    LogConfigurator.setNodeName("neartime");
    LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "ERROR").build());

    int status = 0;
    List<Node> nodes = new ArrayList<>();
    try {
      // The first node gets an empty list of seeds, because by default it would look for others on fixed ports.
      List<String> seeds = List.of();
      for (int i = 0; i < count; i++) {
        Node node = new Launcher(settings(home, "node-" + i, i == 0 ? arguments[0] : "0")
            .putList("discovery.seed_hosts", seeds)
            .putList("cluster.initial_cluster_manager_nodes", "node-0")
            .put("cluster.default_number_of_replicas", count - 1)
            .put("cluster.indices.replication.strategy", count > 1 ? "SEGMENT" : "DOCUMENT")
            .build());
        nodes.add(0, node);
        node.start();
        seeds = List.of(node.injector().getInstance(TransportService.class).boundAddress().publishAddress().toString());
      }
      Node first = nodes.get(count - 1);
      first.client().admin().cluster().prepareHealth().setWaitForGreenStatus().setWaitForNodes("" + count).get();
      int port = first.injector().getInstance(HttpServerTransport.class).boundAddress().publishAddress().getPort();
      System.out.println("listening on http://127.0.0.1:" + port);
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (Exception failure) {
      failure.printStackTrace();
      status = 1;
    }
    IOUtils.closeWhileHandlingException(nodes);
    System.exit(status);
  }
}
