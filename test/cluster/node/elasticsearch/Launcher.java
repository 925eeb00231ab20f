import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.core.IOUtils;
import org.elasticsearch.env.Environment;
import org.elasticsearch.http.HttpServerTransport;
import org.elasticsearch.node.InternalSettingsPreparer;
import org.elasticsearch.node.Node;
import org.elasticsearch.plugins.PluginsLoader;

/**
 * One Elasticsearch 8 or 9 node on loopback. The arguments are the HTTP port and the jars of the transport module.
 * It lives until its standard input ends, so it never outlives its parent.
 */
public final class Launcher {
  /** Elasticsearch loads a module only from a folder of its home, and only with a descriptor. */
  private static void installTransport(Path modules, String jars) throws IOException {
    Path folder = Files.createDirectories(modules.resolve("transport-netty4"));
    for (String jar : jars.split(File.pathSeparator)) Files.copy(Path.of(jar), folder.resolve(Path.of(jar).getFileName()));
    String version = Node.class.getPackage().getImplementationVersion();
    Files.writeString(folder.resolve("plugin-descriptor.properties"), String.join("\n",
        "name=transport-netty4",
        "description=HTTP and transport",
        "classname=org.elasticsearch.transport.netty4.Netty4Plugin",
        "java.version=17",
        "version=" + version,
        "elasticsearch.version=" + version));
  }

  private static void remove(Path folder) {
    try {
      IOUtils.rm(folder);
    } catch (IOException failure) {
      System.err.println("Could not remove " + folder + ": " + failure);
    }
  }

  public static void main(String[] arguments) throws Exception {
    Path home = Files.createTempDirectory("neartime-elasticsearch-");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(home)));
    System.setProperty("es.distribution.type", "tar");
    LogConfigurator.setNodeName("neartime");
    LogConfigurator.configureESLogging();
    LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "ERROR").build());
    Settings settings = Settings.builder()
        .put("path.home", home.toString())
        .put("cluster.name", "neartime")
        .put("discovery.type", "single-node")
        .put("network.host", "127.0.0.1")
        .put("http.port", arguments[0])
        // Any free port, so that several nodes can run side by side.
        .put("transport.port", "0")
        // A nearly full disk or a busy small heap would otherwise turn into refused requests.
        .put("cluster.routing.allocation.disk.threshold_enabled", false)
        .put("indices.breaker.total.use_real_memory", false)
        .build();
    Environment environment = InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "neartime");
    Files.createDirectories(environment.configDir());
    installTransport(environment.modulesDir(), arguments[1]);
    var modules = PluginsLoader.loadModulesBundles(environment.modulesDir());

    int status = 0;
    try (Node node = new Node(environment, PluginsLoader.createPluginsLoader(modules, Set.of(), Map.of(), false))) {
      node.start();
      int port = node.injector().getInstance(HttpServerTransport.class).boundAddress().publishAddress().getPort();
      System.out.println("listening on http://127.0.0.1:" + port);
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (Exception failure) {
      failure.printStackTrace();
      status = 1;
    }
    System.exit(status);
  }
}
