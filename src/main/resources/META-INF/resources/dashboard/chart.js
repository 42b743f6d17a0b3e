// What all plots share. Styles are attributes, so that a downloaded plot needs no style sheet.

import {element, isPrinting} from './page.js';
import {subjectEstimate} from './subject.js';
import {ticksOf} from './ticks.js';

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
export const BLUE = '#0072b2';
export const ORANGE = '#e69f00';
export const VERMILION = '#d55e00';
export const PALETTE = [BLUE, '#009e73', VERMILION, '#cc79a7', '#56b4e9', ORANGE];

/** Dark in a saved figure, and whatever the theme makes it on the page. */
export const INK = 'currentColor';

export const MARGIN = {left: 62, right: 12, top: 8, bottom: 40};
const LEGEND_ROW = 18;
const CHARACTER_WIDTH = 7;
const PAPER_WIDTH = 660;

/** @param {string} id */
export function widthOf(id) {
  return isPrinting() ? PAPER_WIDTH : Math.max(240, element(id).getBoundingClientRect().width);
}

/** Empties a plot, and sizes it so that one unit is one pixel. @param {string} id @param {number} height */
export function canvas(id, height, width = widthOf(id)) {
  const svg = d3.select(`#${id}`).attr('viewBox', [0, 0, width, height]).attr('height', height)
      .attr('font-family', 'system-ui, sans-serif').attr('font-size', 12).attr('color', '#1b1f24').attr('fill', INK);
  svg.selectChildren().remove();
  svg.append('rect').attr('class', 'paper').attr('width', width).attr('height', height).attr('fill', '#fff');
  if (subjectEstimate()?.blinded) svg.append('text').attr('x', 0).attr('y', 12).attr('font-size', 11).attr('font-weight', 700).attr('fill', VERMILION).text('BLINDED');
  return svg;
}

/**
 * Fits two scales to a box and draws their axes. Returns a group that is clipped to the inside.
 * @param {Drawing} svg
 * @param {Box} box
 * @param {Scale} x @param {string} xLabel empty for an axis with no numbers
 * @param {Scale | null} y null for no axis @param {string | null} yLabel null for an axis with no numbers
 */
export function frame(svg, box, x, xLabel, y, yLabel) {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  x.range([box.left, box.right]);
  y?.range([box.bottom, box.top]);
  /** @param {Drawing} rect */
  const outline = rect => rect.attr('x', box.left).attr('y', box.top).attr('width', width).attr('height', height);
  const clip = `${svg.attr('id')}-clip-${svg.selectAll('clipPath').size()}`;
  svg.append('clipPath').attr('id', clip).append('rect').call(outline);
  const inside = svg.append('g').attr('clip-path', `url(#${clip})`);
  svg.append('rect').call(outline).attr('fill', 'none').attr('stroke', '#8a929c');

  const axes = svg.append('g').attr('class', 'axes').attr('font-size', 11);
  const [across, up] = [axes.append('g').attr('text-anchor', 'middle'), axes.append('g').attr('text-anchor', 'end')];
  for (const {at, labelAt, text} of ticksOf(x, true)) {
    line(across, [[at, box.bottom], [at, box.bottom + 5]], INK).attr('stroke-width', 1);
    if (xLabel) across.append('text').attr('x', labelAt).attr('y', box.bottom + 17).text(text);
  }
  for (const {at, labelAt, text} of y ? ticksOf(y, false) : []) {
    line(up, [[box.left - 5, at], [box.left, at]], INK).attr('stroke-width', 1);
    if (yLabel !== null) up.append('text').attr('x', box.left - 7).attr('y', labelAt + 4).text(text);
  }
  /** @param {string} text @param {number} room */
  const title = (text, room) => svg.append('text').attr('text-anchor', 'middle').text(shortened(text, room));
  title(xLabel, width + 8).attr('x', box.left + width / 2).attr('y', box.bottom + 33);
  title(yLabel ?? '', height + 8).attr('transform', `translate(${box.left - 51},${box.top + height / 2}) rotate(-90)`);
  return inside;
}

/** Without its unit if that does not fit, and then cut short. @param {string} text @param {number} room in pixels */
export function shortened(text, room) {
  const most = Math.max(4, Math.floor(room / (CHARACTER_WIDTH - 0.7)));
  const bare = text.length > most ? text.replace(/ \((mag|km\/s\/Mpc|Mpc)\)$/, '') : text;
  return bare.length > most ? `${bare.slice(0, most - 1)}…` : bare;
}

/**
 * Lays a legend out in rows along the top. Returns its height, and a function that draws it.
 * @param {string} id
 * @param {LegendEntry[]} entries a mark stands in for the line
 */
export function legend(id, entries) {
  let [x, y] = [MARGIN.left, 10];
  const placed = entries.map(entry => {
    const text = shortened(entry.text, widthOf(id) - MARGIN.left - 34);
    const width = 34 + CHARACTER_WIDTH * text.length;
    if (x > MARGIN.left && x + width > widthOf(id)) [x, y] = [MARGIN.left, y + LEGEND_ROW];
    const left = x;
    // Capitals are wider than the average character.
    x += width + CHARACTER_WIDTH;
    return {...entry, text, x: left, y};
  });
  return {
    height: y + LEGEND_ROW - 4,
    /** @param {Drawing} svg */
    draw: svg => placed.forEach(({text, colour, dash, mark, x, y}) => {
      const entry = svg.append('g').attr('transform', `translate(${x},${y})`);
      if (mark) entry.append('text').attr('x', 8).attr('y', 4).attr('fill', colour).text(mark);
      else line(entry, [[0, 0], [20, 0]], colour, dash);
      entry.append('text').attr('x', 24).attr('y', 4).text(text);
    }),
  };
}

/** @param {number[][]} pixels */
export function pathThrough(pixels) {
  return d3.line()(pixels.map(([x, y]) => [x, y]));
}

/** @param {Drawing} parent @param {number[][]} pixels @param {string} colour @param {string} [dash] */
export function line(parent, pixels, colour, dash) {
  return parent.append('path').attr('d', pathThrough(pixels))
      .attr('fill', 'none').attr('stroke', colour).attr('stroke-width', 1.5).attr('stroke-dasharray', dash ?? null);
}

/**
 * A median with its interval shaded.
 * @param {Drawing} parent
 * @param {number[][]} pixels each is x, and then the low, middle and high y
 * @param {string} colour @param {string} [dash]
 */
export function band(parent, pixels, colour, dash) {
  const outline = [...pixels.map(p => [p[0], p[1]]), ...pixels.map(p => [p[0], p[3]]).reverse()];
  parent.append('path').attr('d', pathThrough(outline)).attr('fill', colour).attr('opacity', 0.25);
  line(parent, pixels.map(p => [p[0], p[2]]), colour, dash);
}

/** The least and the greatest; not numbers if there are none. @param {number[]} values @returns {Pair} */
export function extent(values) {
  return [d3.min(values) ?? NaN, d3.max(values) ?? NaN];
}

/** A range with some room at each end. @param {number[]} range @param {number} share @returns {Pair} */
export function padded([low, high], share) {
  const room = share * (high - low || Math.abs(low) || 1);
  return [low - room, high + room];
}
