package io.beamsstream.web;

import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Needs;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** One page in the Chromium that is on the PATH. */
final class Browser implements AutoCloseable {
    final Page page;

    /** What the console said, uncaught errors, dialogs, and requests to anywhere but loopback or the page itself. */
    final List<String> complaints = new CopyOnWriteArrayList<>();

    private final Playwright playwright;

    Browser(NewContextOptions options) {
        Optional<Path> chromium = Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        Needs.require(chromium.isPresent(), "chromium");
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        page = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium.orElseThrow())
                        .setArgs(List.of("--disable-quic")))
                .newContext(options.setViewportSize(1280, 800))
                .newPage();
        page.setDefaultTimeout((double) BeamsProcess.PATIENCE.toMillis());
        PlaywrightAssertions.setDefaultAssertionTimeout((double) BeamsProcess.PATIENCE.toMillis());
        page.onConsoleMessage(message -> {
            // An analysis can start to lag between an event and the request that it prompts. The page then asks again.
            if (!(message.text().contains("status of 503") && message.location().contains("/api/"))) {
                complaints.add(message.text());
            }
        });
        page.onPageError(complaints::add);
        page.onDialog(dialog -> complaints.add("dialog: " + dialog.message()));
        page.onRequest(request -> {
            if (!(request.isNavigationRequest() && request.url().startsWith("file:"))
                    && !request.url().matches("(blob:)?http://127\\.0\\.0\\.1:.*|(data:|blob:null/).*")) {
                complaints.add("request: " + request.url());
            }
        });
    }

    void screenshot(String name) {
        page.screenshot(new Page.ScreenshotOptions()
                .setFullPage(true)
                .setPath(Path.of("target", "screenshots", name + ".png")));
    }

    @Override
    public void close() {
        playwright.close();
    }
}
