import {BLUE, INK, MARGIN, VERMILION, canvas, frame, legend, line, widthOf} from './chart.js';
import {showIf} from './page.js';
import {count, fillTable, signed} from './words.js';

const BAR = 24;

/** @param {Analysis} analysis */
export function drawContaminants({estimate, contaminants}) {
  showIf('#contaminants', Boolean(estimate.health.calibration));
  if (!estimate.health.calibration) return;
  const {forms = []} = contaminants;
  d3.select('#contaminant-note').text(
      `About ${count(contaminants.expectedNonIa)} of ${count(contaminants.unconfirmed)} unconfirmed objects are not Ia.`
      + (contaminants.uncorrectedExpectedNonIa === undefined ? '' : ` Without the simulation's correction it would be ${count(contaminants.uncorrectedExpectedNonIa)}.`)
      + ` The estimate uses the ${estimate.contaminant} form.`
      + (forms.length === 0 ? ' The option --compare-contaminants weighs others against it.'
        : forms[0].n === estimate.n ? '' : ` The forms were last compared on ${count(forms[0].n)} objects.`));
  showIf('.of-forms', forms.length > 0);
  if (forms.length) drawForms(forms);
  fillTable('#evidence', ['Form', 'Log evidence', 'Probability', 'Δχ²'], forms.map(({contaminant, logEvidence, probability, deltaChi2}) =>
      [contaminant + (contaminant === estimate.contaminant ? ' (used)' : ''), logEvidence.toFixed(2), probability.toFixed(3), signed(deltaChi2, 1)]));
  drawCalibration(estimate.health.calibration);
}

/** @param {Form[]} forms */
function drawForms(forms) {
  const bottom = BAR * forms.length;
  const svg = canvas('forms', bottom + MARGIN.bottom).attr('data-shows', `The forms' evidence from ${count(forms[0].n)} objects`);
  const x = d3.scaleLinear([0, 1], [72, widthOf('forms') - 48]);
  forms.forEach(({contaminant, probability}, i) => {
    const row = svg.append('g').attr('transform', `translate(0,${BAR * i})`);
    row.append('text').attr('x', x(0) - 6).attr('y', 15).attr('text-anchor', 'end').text(contaminant);
    row.append('rect').attr('x', x(0)).attr('y', 3).attr('width', x(probability) - x(0)).attr('height', BAR - 7).attr('fill', BLUE);
    row.append('text').attr('x', x(probability) + 5).attr('y', 15).text(probability.toFixed(3));
  });
  svg.append('g').attr('transform', `translate(0,${bottom})`).call(d3.axisBottom(x).ticks(5)).attr('font-size', 11).attr('font-family', null);
  svg.append('text').attr('x', x(0.5)).attr('y', bottom + 33).attr('text-anchor', 'middle').text('Posterior probability');
}

/** @param {CalibrationBin[]} bins */
function drawCalibration(bins) {
  const key = legend('calibration', [
    {text: 'posterior', colour: BLUE, mark: '●'},
    {text: 'rescaled by A', colour: VERMILION, dash: '6 3'},
    {text: 'as stated', colour: INK, dash: '2 3'},
  ]);
  const height = key.height + 220;
  const svg = canvas('calibration', height).attr('data-shows', 'Unconfirmed objects, with standard errors');
  key.draw(svg);
  const [x, y] = [0, 1].map(() => d3.scaleLinear().domain([-0.03, 1.03]));
  const box = {left: MARGIN.left, right: widthOf('calibration') - MARGIN.right, top: key.height, bottom: height - MARGIN.bottom};
  const inside = frame(svg, box, x, 'Stated P(Ia)', y, 'Share that are Ia');
  line(inside, [0, 1].map(p => [x(p), y(p)]), INK, '2 3');
  line(inside, bins.map(bin => [x(bin.stated), y(bin.rescaled)]), VERMILION, '6 3');
  for (const bin of bins) {
    const error = Math.sqrt(bin.rescaled * (1 - bin.rescaled) / bin.n);
    line(inside, [-1, 1].map(sign => [x(bin.stated), y(bin.posterior + sign * error)]), BLUE);
    inside.append('circle').attr('cx', x(bin.stated)).attr('cy', y(bin.posterior)).attr('r', 3.5).attr('fill', BLUE);
  }
}
