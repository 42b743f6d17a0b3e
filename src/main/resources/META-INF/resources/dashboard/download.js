// Saving a figure, with what it shows written into the file and its name.

import {ofType} from './page.js';
import {subjectCaption, subjectFileName} from './subject.js';

const LINE = 15;
const CHARACTER_WIDTH = 6.2;

/** Each button with data-download saves the plot that it names. */
export function enableDownloads() {
  addEventListener('click', ({target}) => {
    if (target instanceof HTMLElement && target.dataset.download) download(target.dataset.download);
  });
}

/** @param {string} id */
function download(id) {
  const plot = ofType(id, SVGSVGElement);
  if (!plot.hasChildNodes()) return;
  const {width, height} = plot.viewBox.baseVal;
  const caption = [subjectCaption(), plot.dataset.shows ?? ''].filter(Boolean);
  const lines = caption.flatMap(text => text.match(new RegExp(`\\S.{0,${Math.floor((width - 16) / CHARACTER_WIDTH)}}(?=\\s|$)|\\S+`, 'gs')) ?? []);
  const total = height + LINE * lines.length + 6;
  const copy = d3.select(/** @type {SVGSVGElement} */ (plot.cloneNode(true))).attr('viewBox', [0, 0, width, total]).attr('width', width).attr('height', total);
  copy.select('.paper').attr('height', total);
  copy.insert('title', ':first-child').text(caption.join('. '));
  lines.forEach((text, i) => copy.append('text').attr('x', 8).attr('y', height + LINE * (i + 0.8)).attr('font-size', 11).text(text));
  // XML has no way to write most control characters, which an id may hold.
  const text = new XMLSerializer().serializeToString(/** @type {Node} */ (copy.node())).replace(/[^\P{Cc}\n]/gu, '�');
  const url = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));
  const name = [subjectFileName(), id, plot.dataset.part?.replace(/[^\w.+-]+/g, '_')].filter(Boolean).join('-');
  Object.assign(document.createElement('a'), {href: url, download: `${name}.svg`}).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
