package io.beamsstream.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Writes tables into {@code docs/validation.md}, between the comments that name them, and its figures beside it. */
final class Page {
    private static final Path FILE = Path.of("docs", "validation.md");

    /** Okabe and Ito's, which colour-blind readers can tell apart. */
    private static final Color[] COLOURS = {
        new Color(0x0072B2),
        new Color(0xE69F00),
        new Color(0x009E73),
        new Color(0xCC79A7),
        new Color(0x56B4E9),
        new Color(0xD55E00),
        new Color(0xF0E442),
        new Color(0x777777),
        Color.BLACK
    };

    private Page() {}

    static void put(String name, MarkdownTable table) throws IOException {
        String opening = "<!-- " + name + " -->\n";
        String page = Files.readString(FILE);
        assertThat(page).contains(opening);
        int from = page.indexOf(opening) + opening.length();
        Files.writeString(FILE, page.substring(0, from) + table + page.substring(page.indexOf("<!-- end -->", from)));
    }

    static XYChart chart(String across, String up) {
        System.setProperty("java.awt.headless", "true");
        XYChart chart = new XYChartBuilder()
                .width(720)
                .height(420)
                .xAxisTitle(across)
                .yAxisTitle(up)
                .build();
        chart.getStyler()
                .setSeriesColors(COLOURS)
                .setChartBackgroundColor(Color.WHITE)
                .setLegendBorderColor(Color.WHITE);
        return chart;
    }

    static XYSeries line(XYChart chart, String name, double[] xs, double[] ys) {
        XYSeries series = chart.addSeries(name, xs, ys);
        series.setMarker(SeriesMarkers.NONE);
        return series;
    }

    static XYSeries dots(XYChart chart, String name, double[] xs, double[] ys) {
        XYSeries series = chart.addSeries(name, xs, ys).setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter);
        series.setMarker(SeriesMarkers.CIRCLE);
        return series;
    }

    static void save(String name, XYChart chart) throws IOException {
        Path folder = Files.createDirectories(FILE.resolveSibling("figures"));
        BitmapEncoder.saveBitmap(chart, folder.resolve(name + ".png").toString(), BitmapEncoder.BitmapFormat.PNG);
    }
}
