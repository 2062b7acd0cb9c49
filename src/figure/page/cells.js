// Paints the cells of a map. Plotly's own heat map draws them one by one, which is too slow to animate.
'use strict';

/**
 * @typedef {object} Cells
 * @property {Float64Array} xEdges
 * @property {Float64Array} yEdges
 * @property {Float64Array} values
 * @property {ColorScale} scale
 * @property {boolean} isSmooth whether values are interpolated between the cells' centres
 */
/** @typedef {{x: number[], y: number[], width: number, height: number}} Viewport ranges, and their size in pixels */

/** @param {string[]} colors as in "#rrggbb" */
function toPixels(colors) {
  const bytes = colors.flatMap((color) => [...[1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16)), 255]);
  return new Uint32Array(Uint8Array.from(bytes).buffer);
}

/**
 * A scale of no width gets some, with its value at the middle of a diverging palette and the start of others.
 * @param {ColorScale} scale
 */
function rangeOf({palette, low, high}) {
  if (high > low) return [low, high];
  const width = Math.abs(low) || 1;
  return [palette === 'diverging' ? low - width : low, low + width];
}

/**
 * Gives the pixel of a value. That of a gap is clear.
 * @param {ColorScale} scale
 * @returns {(value: number) => number}
 */
function colorerOf(scale) {
  const hasCategories = scale.palette === 'categories';
  const palette = hasCategories ? scale.categories.map(({color}) => color) : report.colors.palettes[scale.palette];
  const colors = toPixels(palette);
  const last = colors.length - 1;
  const [low, high] = hasCategories ? [0, Math.max(last, 1)] : rangeOf(scale);
  return (value) => (Number.isNaN(value) ? 0 : colors[Math.round(last * clamp((value - low) / (high - low), 0, 1))]);
}

/**
 * For each of `count` pixels, its cell or -1, the nearest other cell, and that one's weight in an interpolation.
 * @param {Float64Array} edges
 * @param {number} start
 * @param {number} end
 * @param {number} count
 */
function cellsAlong(edges, start, end, count) {
  const centers = centersOf(edges);
  return Array.from({length: count}, (_, i) => {
    const position = start + (end - start) * (i + 0.5) / count;
    const cell = cellAt(edges, position);
    const other = clamp(cell + (position < centers[cell] ? -1 : 1), 0, centers.length - 1);
    return {cell, other, weight: other === cell ? 0 : (position - centers[cell]) / (centers[other] - centers[cell])};
  });
}

/**
 * Goes from one value towards another: the short way round if they are phases, and not at all towards a gap.
 * @param {ColorScale} scale
 * @returns {(from: number, to: number, weight: number) => number}
 */
function blenderOf({palette, low, high}) {
  const [period, middle] = [high - low, (low + high) / 2];
  const wrap = (/** @type {number} */ value) => value - period * Math.round(value / period);
  if (palette !== 'cyclic') return (from, to, weight) => from + weight * (to - from || 0);
  return (from, to, weight) => middle + wrap(from - middle + weight * wrap(to - from || 0));
}

/**
 * The address of a picture that fills the viewport.
 * @param {Cells} cells
 * @param {Viewport} viewport
 * @param {number} density pixels of the picture to one of the page
 */
function paintCells({xEdges, yEdges, values, scale, isSmooth}, {x, y, width, height}, density) {
  const image = new ImageData(Math.ceil(width * density), Math.ceil(height * density));
  const pixels = new Uint32Array(image.data.buffer);
  const [colorOf, blend] = [colorerOf(scale), blenderOf(scale)];
  const rowOf = (/** @type {number} */ row) => values.subarray(row * (xEdges.length - 1));
  const columns = cellsAlong(xEdges, x[0], x[1], image.width);
  cellsAlong(yEdges, y[1], y[0], image.height).forEach((row, j, rows) => {
    const start = j * columns.length;
    if (row.cell < 0) return;
    if (!isSmooth && j > 0 && rows[j - 1].cell === row.cell) {
      pixels.copyWithin(start, start - columns.length, start);
      return;
    }
    const [near, far] = [rowOf(row.cell), rowOf(row.other)];
    for (let i = 0; i < columns.length; ++i) {
      const {cell, other, weight} = columns[i];
      if (cell < 0) continue;
      pixels[start + i] = colorOf(!isSmooth ? near[cell] :
        blend(blend(near[cell], near[other], weight), blend(far[cell], far[other], weight), row.weight));
    }
  });
  const canvas = element('canvas', {width: String(image.width), height: String(image.height)});
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', {willReadFrequently: true}));
  context.putImageData(image, 0, 0);
  return canvas.toDataURL();
}
