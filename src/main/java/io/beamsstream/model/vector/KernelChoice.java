package io.beamsstream.model.vector;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.beamsstream.Internal;
import java.lang.management.ManagementFactory;

/** The one place that chooses between the vector kernels and their plain twins, and can say why. */
@Internal
public record KernelChoice(boolean isVector, String description) {
    /** The tier at which HotSpot's optimising compiler runs. Without it, vector code is five times slower than plain. */
    private static final String C2_TIER = "4";

    private static final String MODULE = "jdk.incubator.vector";

    public static final KernelChoice BEST = best();

    private static KernelChoice best() {
        if (!loadModule()) {
            return plain("start Java with --add-modules=jdk.incubator.vector for the fast one");
        }
        if (!vmOption("TieredStopAtLevel").equals(C2_TIER)
                || !vmOption("UseCompiler").equals("true")) {
            return plain("the Vector API needs HotSpot's C2 compiler");
        }
        if (!vmOption("UseFMA").equals("true") || VectorLoops.bits() < 128) {
            return plain("this processor has no vector fused multiply-add");
        }
        return new KernelChoice(true, "vector (" + VectorLoops.bits() + "-bit)");
    }

    /**
     * Java prints a warning, which no flag turns off, for an incubator module that is named on its command line. So the launcher
     * exports the JDK's own module loader instead, and the module is loaded here.
     */
    private static boolean loadModule() {
        try {
            return ModuleLayer.boot().findModule(MODULE).isPresent()
                    || Class.forName("jdk.internal.module.Modules")
                                    .getMethod("loadModule", String.class)
                                    .invoke(null, MODULE)
                            != null;
        } catch (ReflectiveOperationException notExportedOrAbsent) {
            return false;
        }
    }

    private static KernelChoice plain(String reason) {
        return new KernelChoice(false, "plain (" + reason + ")");
    }

    private static String vmOption(String name) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm == null ? "" : vm.getVMOption(name).getValue();
        } catch (IllegalArgumentException notHotSpot) {
            return "";
        }
    }
}
