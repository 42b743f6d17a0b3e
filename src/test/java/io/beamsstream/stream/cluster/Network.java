package io.beamsstream.stream.cluster;

import io.beamsstream.testing.Needs;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Hosts on one switch, each a network namespace with a firewall of its own. The test itself is one more host on it. */
final class Network implements AutoCloseable {
    /** The API key of Kafka's EndTxn request, which follows the request's four bytes of length. */
    private static final int END_TXN = 26;

    private static final String TABLE = "inet faults";

    private final String name = "beams" + ProcessHandle.current().pid();
    private final String subnet = freeSubnet();
    private final List<String> namespaces = new CopyOnWriteArrayList<>();

    record Host(String namespace, String address) {
        /** The start of a command that runs on this host. */
        List<String> enter() {
            return List.of("ip", "netns", "exec", namespace);
        }

        /** Drops every packet to and from the others, so that neither side is told. */
        void cutOffFrom(List<Host> others) {
            String addresses = others.stream().map(Host::address).collect(Collectors.joining(", ", "{ ", " }"));
            filter("ip saddr " + addresses + " drop", "ip daddr " + addresses + " drop");
        }

        /**
         * Lets every request to end a transaction reach its broker, and then lets nothing more come back on that connection.
         *
         * @param verdict what nftables does with the replies
         */
        void loseCommitReplies(int brokerPort, String verdict) {
            filter(
                    "tcp sport %d tcp dport @committing counter %s".formatted(brokerPort, verdict),
                    "tcp dport %d @ih,32,16 %d add @committing { tcp sport }".formatted(brokerPort, END_TXN));
        }

        boolean hasLostReplies() {
            return Pattern.compile("counter packets [1-9]")
                    .matcher(Needs.output(enter(), "nft list table " + TABLE))
                    .find();
        }

        void heal() {
            Needs.output(enter(), "nft delete table " + TABLE);
        }

        private void filter(String incoming, String outgoing) {
            Needs.output(enter(), "nft", List.of("""
                    table %s {
                        set committing { type inet_service; flags dynamic; }
                        chain incoming { type filter hook input priority 0; %s; }
                        chain outgoing { type filter hook output priority 0; %s; }
                    }
                    """.formatted(TABLE, incoming, outgoing)));
        }
    }

    Network() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        addNamespace(name);
        Needs.output("ip -n", name, "link add switch up type bridge");
        plugIn("", name, 1);
    }

    static void requireSupport() {
        Needs.require(
                Needs.succeeds(
                        "unshare", "--net", "sh", "-c", "ip link add switch type bridge && nft add table " + TABLE),
                "root on Linux, network namespaces, and the packages iproute2 and nftables");
    }

    Host addHost() {
        int number = namespaces.size() + 1;
        Host host = new Host(name + "-" + number, subnet + number);
        addNamespace(host.namespace);
        Needs.output("ip -n", host.namespace, "link set lo up");
        plugIn("-n " + host.namespace, "eth0", number);
        return host;
    }

    /** A namespace takes its links with it, and the test's own end of one too. */
    @Override
    public void close() {
        namespaces.forEach(namespace -> Needs.succeeds("ip", "netns", "delete", namespace));
        namespaces.clear();
    }

    private void addNamespace(String namespace) {
        Needs.output("ip netns add", namespace);
        namespaces.add(namespace);
    }

    private void plugIn(String where, String link, int number) {
        Needs.output("ip", where, "link add", link, "up type veth peer name port" + number, "netns", name);
        Needs.output("ip", where, "address add", subnet + number + "/24", "dev", link);
        Needs.output("ip -n", name, "link set port" + number, "master switch up");
    }

    /** In the range that is reserved for benchmarks (RFC 2544), and unknown to this machine's routes. */
    private static String freeSubnet() {
        String routes = Needs.output("ip route");
        return LongStream.range(0, 256)
                .mapToObj(i -> "198.18." + (ProcessHandle.current().pid() + i) % 256 + ".")
                .filter(subnet -> !routes.contains(subnet))
                .findFirst()
                .orElseThrow();
    }
}
