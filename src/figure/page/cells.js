// Paints the cells of a map. Plotly's own heat map draws them one by one, which is too slow to animate.
'use strict';

/** @typedef {{xEdges: Float64Array, yEdges: Float64Array, values: Float64Array, scale: ColorScale}} Cells */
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
 * The pixel of each cell. A gap is clear.
 * @param {Cells} cells
 */
function colorCells({values, scale}) {
  const hasCategories = scale.palette === 'categories';
  const palette = hasCategories ? scale.categories.map(({color}) => color) : report.colors.palettes[scale.palette];
  const colors = toPixels(palette);
  const last = colors.length - 1;
  const [low, high] = hasCategories ? [0, Math.max(last, 1)] : rangeOf(scale);
  const pixels = new Uint32Array(values.length);
  for (let i = 0; i < values.length; ++i) {
    if (!Number.isNaN(values[i])) pixels[i] = colors[Math.round(last * clamp((values[i] - low) / (high - low), 0, 1))];
  }
  return pixels;
}

/**
 * The cell under each of `count` pixels.
 * @param {Float64Array} edges
 * @param {number} start
 * @param {number} end
 * @param {number} count
 */
function cellsAlong(edges, start, end, count) {
  return Int32Array.from({length: count}, (_, i) => cellAt(edges, start + (end - start) * (i + 0.5) / count));
}

/**
 * The address of a picture that fills the viewport.
 * @param {Cells} cells
 * @param {Viewport} viewport
 * @param {number} density pixels of the picture to one of the page
 */
function paintCells(cells, {x, y, width, height}, density) {
  const image = new ImageData(Math.ceil(width * density), Math.ceil(height * density));
  const pixels = new Uint32Array(image.data.buffer);
  const colors = colorCells(cells);
  const columns = cellsAlong(cells.xEdges, x[0], x[1], image.width);
  cellsAlong(cells.yEdges, y[1], y[0], image.height).forEach((row, j) => {
    if (row < 0) return;
    const [from, to] = [row * (cells.xEdges.length - 1), j * columns.length];
    for (let i = 0; i < columns.length; ++i) {
      if (columns[i] >= 0) pixels[to + i] = colors[from + columns[i]];
    }
  });
  const canvas = element('canvas', {width: String(image.width), height: String(image.height)});
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', {willReadFrequently: true}));
  context.putImageData(image, 0, 0);
  return canvas.toDataURL();
}
