// Ticks whose labels fit.

const CHARACTER_WIDTH = 6.4;
const GAP = 10;
const ROW = 26;

/**
 * As many as can be read, and never none. A label near an end is moved inwards, so that it meets no neighbouring panel's.
 * @param {Scale} scale @param {boolean} across whether the axis is horizontal
 * @returns {Tick[]}
 */
export function ticksOf(scale, across) {
  const [start, end] = d3.sort(scale.range());
  /** @param {number} wanted @returns {Tick[]} */
  const placed = wanted => labelled(scale, wanted).map(({value, text}) => {
    const at = scale(/** @type {any} */ (value));
    const half = across ? CHARACTER_WIDTH * text.length / 2 : 6;
    return {at, text, half: across ? half + GAP / 2 : ROW / 3, labelAt: Math.max(start + half - 2, Math.min(end - half + 2, at))};
  });
  for (let wanted = Math.max(3, Math.min(10, Math.floor((end - start) / (across ? 70 : 36)))); wanted >= 2; wanted--) {
    const ticks = placed(wanted);
    if (ticks.length > 1 && apart(ticks).length === ticks.length) return ticks;
  }
  // On a short axis the roundest numbers may be too few or too close, where some of the less round ones are not.
  return apart(placed(7));
}

/** Every so many, such that none meet. @param {Tick[]} ticks */
function apart(ticks) {
  for (let step = 1; ; step++) {
    const kept = ticks.filter((_, i) => i % step === 0);
    if (d3.pairs(kept).every(([a, b]) => Math.abs(a.labelAt - b.labelAt) >= a.half + b.half)) return kept;
  }
}

/** @param {Scale} scale @param {number} wanted @returns {{value: number | Date, text: string}[]} */
function labelled(scale, wanted) {
  const [low, high] = scale.domain().map(Number);
  if (scale.domain()[0] instanceof Date) {
    const times = low === high ? [new Date(low)] : d3.scaleUtc().domain([low, high]).ticks(wanted);
    const step = times.length > 1 ? Number(times[1]) - Number(times[0]) : 1e3;
    const format = d3.utcFormat(step >= 864e5 ? '%-d %b' : high - low > 864e5 ? '%-d %b %H:%M' : step >= 6e4 ? '%H:%M' : step >= 1e3 ? '%H:%M:%S' : '%M:%S.%L');
    return times.map(value => ({value, text: format(value)}));
  }
  // Over less than a decade or so, round numbers do better than powers.
  if ('base' in scale && high / low > 8) {
    const powers = d3.range(Math.floor(Math.log10(low)), Math.log10(high) + 1).map(power => Number(`1e${power}`));
    const values = powers.flatMap(power => (Math.log10(high / low) * 3 <= wanted + 1 || high / low < 100 ? [1, 2, 5] : [1]).map(digit => digit * power));
    return values.filter(value => value >= low && value <= high).map(value => ({value, text: d3.format(value >= 1e5 ? '~s' : ',~g')(value)}));
  }
  const linear = d3.scaleLinear([low, high], [0, 1]);
  return linear.ticks(wanted).map(value => ({value, text: low === high ? d3.format(',.4~g')(value) : linear.tickFormat(wanted)(value)}));
}
