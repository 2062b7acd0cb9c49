// A map: plotly draws its axes, marks and colour bar around a picture of its cells.
'use strict';

/**
 * @typedef {object} MapContent
 * @property {Shared<Raster>} raster
 * @property {Float64Array} values
 * @property {number} digits
 * @property {ColorScale} scale
 * @property {boolean} showsMarks
 * @property {boolean} isSmooth
 * @property {number} barWidth the margin on its right
 */

const GAP_COLOR = '#9e9e9e';
const SHORTEST_BAR = 130;
const THINNEST_MAP = 24;

/**
 * The size of the axes in pixels.
 * @param {Raster} raster
 * @param {number} aspect height over width, if it were to scale
 * @param {number} room the width that they may take
 */
function mapSize(raster, aspect, room) {
  const widest = clamp(room, THINNEST_MAP, 720);
  if (!raster.yLabel) return {width: widest, height: 80, isToScale: false};
  if (!raster.isToScale) {
    return {width: Math.min(widest, 620), height: clamp(Math.round(0.65 * widest), 180, 400), isToScale: false};
  }
  const width = Math.min(widest, clamp(2 * widest, 320, 520) / aspect);
  const height = width * aspect;
  return {
    width: Math.round(Math.max(width, THINNEST_MAP)),
    height: Math.round(Math.max(height, THINNEST_MAP)),
    isToScale: Math.min(width, height) >= THINNEST_MAP,
  };
}

/**
 * The width of the labels at the ticks of a range, in pixels.
 * @param {number[]} range
 */
function tickRoom([low, high]) {
  const first = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  const last = Math.floor(Math.log10((high - low) / 8));
  const hasPower = Math.abs(first) > 3;
  const characters = hasPower ? first - last + 6 : Math.max(first, 0) + 1 + (last < 0 ? 0.5 - last : 0);
  return 7.5 * (characters + (low < 0 ? 1.3 : 0));
}

/** @param {ColorScale} scale */
function barWidthOf(scale) {
  return scale.palette === 'categories' ? 16 : Math.max(84, Math.ceil(54 + tickRoom(rangeOf(scale))));
}

/**
 * A trace that draws nothing but a colour bar.
 * @param {ColorScale} scale
 * @param {Viewport} viewport
 */
function colorBar(scale, {width, height}) {
  const colors = report.colors.palettes[scale.palette].filter((_, i) => i % 4 === 0);
  const [cmin, cmax] = rangeOf(scale);
  const colorbar = {
    ...TICKS,
    x: 1 + 10 / width, xpad: 0, y: 0.5, ypad: 0, lenmode: 'pixels', len: Math.max(height, SHORTEST_BAR),
    thickness: 12, outlinecolor: INK, outlinewidth: 1,
    ...(scale.palette === 'cyclic' && cmax - cmin === 360 && {tick0: 0, dtick: 90}),
  };
  const colorscale = colors.map((color, i) => [i / (colors.length - 1), color]);
  const marker = {color: [cmin], cmin, cmax, colorscale, showscale: true, colorbar};
  return {type: 'scatter', mode: 'markers', hoverinfo: 'skip', x: [null], y: [null], marker};
}

/**
 * At the edge of the plot. Plotly would tuck a colour bar's own title in between its numbers.
 * @param {ColorScale} scale
 * @param {number} margin
 */
function barLabel(scale, margin) {
  return {
    text: plain(scale.label), textangle: -90, font: {size: 13}, showarrow: false,
    xref: 'paper', yref: 'paper', x: 1, y: 0.5, xanchor: 'right', yanchor: 'middle', xshift: margin,
  };
}

class MapFrame extends Frame {
  constructor() {
    super();
    /** @type {Cells & {raster: Raster, digits: number} | null} */
    this.cells = null;
    this.area = {left: 0, top: 0, width: 0, height: 0};
    this.surroundings = '';
    /** @type {PointerEvent | null} */
    this.pointer = null;
    this.readout = element('div', {class: 'readout', hidden: ''});
    this.remark = element('p', {class: 'note', hidden: ''}, 'Too thin to draw to scale.');
    this.element.append(this.readout, this.remark);
    for (const type of /** @type {const} */ (['pointermove', 'pointerdown', 'pointerleave'])) {
      this.plot.addEventListener(type, (event) => {
        this.pointer = type === 'pointerleave' && event.pointerType !== 'touch' ? null : event;
        this.readOut();
      });
    }
  }

  /**
   * @param {MapContent} map
   * @param {number} room the width that it may take
   */
  show(map, room) {
    const raster = shared(map.raster);
    const cells = {...map, raster, xEdges: unpack(raster.xEdges), yEdges: unpack(raster.yEdges)};
    this.cells = cells;
    // From one step of an animation to the next, only the cells change.
    const surroundings = JSON.stringify([map.raster, map.scale, map.showsMarks, map.barWidth, room]);
    const isStep = surroundings === this.surroundings;
    this.surroundings = surroundings;
    if (!isStep) this.drawSurroundings(cells, map.showsMarks ? unpackMarks(raster) : [], room);
    this.paint(isStep ? devicePixelRatio : Math.max(devicePixelRatio, 2));
  }

  /**
   * @param {Cells & {raster: Raster, barWidth: number}} cells
   * @param {Mark[]} marks
   * @param {number} room
   */
  drawSurroundings({raster, xEdges, yEdges, scale, barWidth: right}, marks, room) {
    const [x, y] = [endsOf(xEdges), endsOf(yEdges)];
    const hasBar = scale.palette !== 'categories';
    const left = raster.yLabel ? Math.max(58, Math.ceil(34 + tickRoom(y))) : 16;
    const {width, height, isToScale} = mapSize(raster, (y[1] - y[0]) / (x[1] - x[0]), room - left - right);
    const top = 30 + (hasBar ? Math.max(0, Math.round((SHORTEST_BAR - height) / 2) - 14) : 0);
    const bottom = Math.max(48, top);
    const viewport = {x, y, width, height};
    this.area = {left, top, width, height};
    this.remark.hidden = isToScale || !raster.isToScale || !raster.yLabel;

    const traces = [
      ...markTraces(marks.map((mark) => withArrowHead(mark, viewport))),
      ...(hasBar ? [colorBar(scale, viewport)] : []),
    ];
    const isFresh = this.draw(JSON.stringify([raster.xLabel, raster.yLabel, x, y]), traces, {
      width: left + width + right,
      height: top + height + bottom,
      margin: {l: left, r: right, t: top, b: bottom, autoexpand: false},
      xaxis: axis(raster.xLabel, {
        range: [...x],
        showgrid: false,
        tickangle: 0,
        ...(width < 200 && {nticks: width < 90 ? 3 : 6}),
      }),
      yaxis: axis(raster.yLabel, {
        range: [...y],
        showgrid: false,
        ...(isToScale && {scaleanchor: 'x', scaleratio: height / (y[1] - y[0]) / (width / (x[1] - x[0]))}),
        ...(!raster.yLabel && {fixedrange: true, ticks: '', showticklabels: false}),
      }),
      plot_bgcolor: GAP_COLOR,
      showlegend: false,
      hovermode: false,
      annotations: [...markLabels(marks, viewport), ...(hasBar && scale.label ? [barLabel(scale, right)] : [])],
    });
    if (!isFresh) return;
    this.plot.on('plotly_relayout', (change) => {
      if (!('images' in change)) this.paint(Math.max(devicePixelRatio, 2));
    });
  }

  /** @returns {Viewport} */
  viewport() {
    const {xaxis, yaxis} = this.plot.layout;
    return {x: xaxis.range, y: yaxis.range, width: this.area.width, height: this.area.height};
  }

  /** @param {number} density */
  paint(density) {
    if (!this.cells) return;
    const viewport = this.viewport();
    const {x, y} = viewport;
    Plotly.relayout(this.plot, {images: [{
      source: paintCells(this.cells, viewport, density),
      xref: 'x', yref: 'y', x: x[0], y: y[1], sizex: x[1] - x[0], sizey: y[1] - y[0], sizing: 'stretch', layer: 'below',
    }]});
    this.readOut();
  }

  /**
   * The value and the middle of the cell at a share of the axes' width and height, if there is one.
   * @param {number} across
   * @param {number} up
   */
  describeCell(across, up) {
    if (!this.cells || Math.min(across, up) < 0 || Math.max(across, up) > 1) return [];
    const {raster, xEdges, yEdges, values, digits, scale} = this.cells;
    const {x, y} = this.viewport();
    const [column, row] = [cellAt(xEdges, x[0] + across * (x[1] - x[0])), cellAt(yEdges, y[0] + up * (y[1] - y[0]))];
    if (column < 0 || row < 0) return [];
    const value = values[row * (xEdges.length - 1) + column];
    const place = (/** @type {Float64Array} */ edges, /** @type {number} */ cell) => {
      const precision = 10 ** (Math.floor(Math.log10(edges[cell + 1] - edges[cell])) - 3);
      return formatNumber(Math.round((edges[cell] + edges[cell + 1]) / 2 / precision) * precision, 12);
    };
    const category = scale.palette === 'categories' && scale.categories[value];
    const text = category ? category.name : formatNumber(value, digits);
    return [
      `${scale.label && `${scale.label}: `}${Number.isNaN(value) ? 'no value' : text}`,
      `${raster.xLabel}: ${place(xEdges, column)}`,
      ...(raster.yLabel ? [`${raster.yLabel}: ${place(yEdges, row)}`] : []),
    ];
  }

  readOut() {
    this.readout.hidden = true;
    if (!this.pointer) return;
    const {left, top, width, height} = this.area;
    const {pageX, pageY} = this.pointer;
    const [plot, figure] = [this.plot.getBoundingClientRect(), this.element.getBoundingClientRect()];
    const [x, y] = [pageX - scrollX, pageY - scrollY];
    const lines = this.describeCell((x - plot.left - left) / width, 1 - (y - plot.top - top) / height);
    this.readout.replaceChildren(...lines.map((line) => element('div', {}, line)));
    this.readout.hidden = lines.length === 0;
    const size = this.readout.offsetWidth;
    const bounds = (this.element.parentElement || this.element).getBoundingClientRect();
    const start = x + 14 + size > bounds.right ? Math.max(x - 14 - size, bounds.left) : x + 14;
    this.readout.style.left = `${start - figure.left}px`;
    this.readout.style.top = `${y - figure.top + 14}px`;
  }
}
