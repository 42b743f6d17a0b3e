// What all plots share. Styles are attributes, so that a downloaded plot needs no style sheet.

import {element, ofType} from './page.js';

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
export const BLUE = '#0072b2';
export const ORANGE = '#e69f00';
export const VERMILION = '#d55e00';
export const PALETTE = [BLUE, '#009e73', VERMILION, '#cc79a7', '#56b4e9', ORANGE];
export const INK = '#1b1f24';

export const MARGIN = {left: 56, right: 12, top: 8, bottom: 40};
const LEGEND_ROW = 18;
const CHARACTER_WIDTH = 7;

/** @param {string} id */
export function widthOf(id) {
  return Math.max(240, element(id).getBoundingClientRect().width);
}

/** Empties a plot, and sizes it so that one unit is one pixel. @param {string} id @param {number} height */
export function canvas(id, height, width = widthOf(id)) {
  const svg = d3.select(`#${id}`).attr('viewBox', [0, 0, width, height]).attr('height', height)
      .attr('font-family', 'system-ui, sans-serif').attr('font-size', 12).attr('color', INK);
  svg.selectChildren().remove();
  svg.append('rect').attr('width', width).attr('height', height).attr('fill', '#fff');
  return svg;
}

/**
 * Fits two scales to a box and draws their axes. Returns a group that is clipped to the inside.
 * @param {Drawing} svg
 * @param {Box} box
 * @param {Scale} x @param {string} xLabel empty for an axis with no numbers
 * @param {Scale} y @param {string | null} yLabel null for an axis with no numbers
 */
export function frame(svg, box, x, xLabel, y, yLabel) {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  x.range([box.left, box.right]);
  y.range([box.bottom, box.top]);
  /** @param {Drawing} rect */
  const outline = rect => rect.attr('x', box.left).attr('y', box.top).attr('width', width).attr('height', height);
  const clip = `${svg.attr('id')}-clip-${svg.selectAll('clipPath').size()}`;
  svg.append('clipPath').attr('id', clip).append('rect').call(outline);
  const inside = svg.append('g').attr('clip-path', `url(#${clip})`);
  svg.append('rect').call(outline).attr('fill', 'none').attr('stroke', '#8a929c');

  /** @param {d3.Axis<any>} ticks @param {boolean} numbered @param {number} dx @param {number} dy */
  const draw = (ticks, numbered, dx, dy) => svg.append('g').attr('transform', `translate(${dx},${dy})`)
      .call(numbered ? ticks : ticks.tickFormat(() => ''))
      .attr('font-size', 11).attr('font-family', null).select('.domain').remove();
  draw(axis(d3.axisBottom(x), x, width / 85), xLabel !== '', 0, box.bottom);
  draw(axis(d3.axisLeft(y), y, height / 40), yLabel !== null, box.left, 0);
  svg.append('text').attr('text-anchor', 'middle').attr('x', box.left + width / 2).attr('y', box.bottom + 33).text(xLabel);
  svg.append('text').attr('text-anchor', 'middle').text(yLabel)
      .attr('transform', `translate(${box.left - 44},${box.top + height / 2}) rotate(-90)`);
  return inside;
}

/** @param {d3.Axis<any>} ticks @param {Scale} scale @param {number} count */
function axis(ticks, scale, count) {
  if ('base' in scale) return ticks.ticks(Math.max(2, count), ',~g');
  const [start, end] = scale.domain();
  if (start instanceof Date) {
    const days = (Number(end) - Number(start)) / 864e5;
    ticks.tickFormat(d3.utcFormat(days > 3 ? '%e %b' : days > 0.01 ? '%H:%M' : '%H:%M:%S'));
  }
  return ticks.ticks(Math.max(2, count));
}

/**
 * Lays a legend out in rows along the top. Returns its height, and a function that draws it.
 * @param {string} id
 * @param {LegendEntry[]} entries a mark stands in for the line
 */
export function legend(id, entries) {
  let [x, y] = [MARGIN.left, 10];
  const placed = entries.map(entry => {
    const width = 34 + CHARACTER_WIDTH * entry.text.length;
    if (x > MARGIN.left && x + width > widthOf(id)) [x, y] = [MARGIN.left, y + LEGEND_ROW];
    x += width;
    return {...entry, x: x - width, y};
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

/** Each button with data-download saves the plot that it names, even if it is added later. */
export function enableDownloads() {
  addEventListener('click', ({target}) => {
    if (target instanceof HTMLElement && target.dataset.download) download(target.dataset.download);
  });
}

/** @param {string} id */
function download(id) {
  const plot = ofType(id, SVGSVGElement);
  const copy = /** @type {Element} */ (plot.cloneNode(true));
  copy.setAttribute('width', String(plot.viewBox.baseVal.width));
  const url = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(copy)], {type: 'image/svg+xml'}));
  Object.assign(document.createElement('a'), {href: url, download: `beams-${id}.svg`}).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
