package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.lightcurve.band.BandNames;
import io.beamsstream.lightcurve.grid.Axis;
import io.beamsstream.lightcurve.salt.DustLaw;
import io.beamsstream.lightcurve.salt.SaltModel;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which epochs are fitted and how, and which fits are good enough.
 *
 * @param phases in rest-frame days from the peak
 * @param wavelengths in which a band's mean must lie at rest, in Å; null for the usual range
 * @param bands names with commas between them, or letters
 * @param errorFloors in mag, added in quadrature to each epoch's error
 */
@Internal
public record FitRules(
        Field.Range phases,
        Field.@Nullable Range wavelengths,
        BySurvey<String> bands,
        BySurvey<Double> errorFloors,
        DustLaw dustLaw,
        QualityCuts quality) {
    public static final FitRules USUAL = new FitRules(
            new Field.Range(-15, 45), null, BySurvey.none(), BySurvey.none(), DustLaw.FITZPATRICK99, QualityCuts.USUAL);

    /** Beyond this, the models are poorly trained. */
    private static final Field.Range USUAL_WAVELENGTHS = new Field.Range(3500, 8000);

    public boolean takes(String survey, String band) {
        return bands.of(survey)
                .map(list -> Stream.of(list.split(",", -1)).anyMatch(word -> names(word.strip(), survey, band)))
                .orElse(true);
    }

    private static boolean names(String word, String survey, String band) {
        return word.matches("[A-Za-z]+")
                ? !band.isEmpty() && word.contains(band.substring(band.length() - 1))
                : BandNames.usualName(survey, word).equals(BandNames.usualName(survey, band));
    }

    /** The range of wavelengths. It refuses ranges that the model does not cover. */
    Field.Range wavelengthsFor(SaltModel model) {
        Axis covered = model.mean.phases;
        if (!phases.equals(USUAL.phases) && (phases.least() < covered.first() || phases.greatest() > covered.last())) {
            throw new IllegalArgumentException(
                    "--phase-range must lie within the model's, " + window(covered.first(), covered.last()));
        }
        if (wavelengths == null) {
            return new Field.Range(
                    Math.max(model.bluest, USUAL_WAVELENGTHS.least()),
                    Math.min(model.reddest, USUAL_WAVELENGTHS.greatest()));
        }
        if (wavelengths.least() < model.bluest || wavelengths.greatest() > model.reddest) {
            throw new IllegalArgumentException("--wavelength-range must lie within the model's, %s to %s Å"
                    .formatted(QualityCuts.plain(model.bluest), QualityCuts.plain(model.reddest)));
        }
        return wavelengths;
    }

    String window() {
        return window(phases.least(), phases.greatest());
    }

    private static String window(double first, double last) {
        return "from " + QualityCuts.plain(first) + " to " + QualityCuts.days(last);
    }
}
