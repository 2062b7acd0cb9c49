// Outlines, PML, sources and monitors over a map. A white edge keeps each legible on any palette.
'use strict';

/** @typedef {{role: Role, form: Form, label: string, x: number[], y: number[]}} Mark */
/** @typedef {{left: number, top: number, right: number, bottom: number}} PixelBox */

/** @type {Record<Role, {name: string, width: number, dash: string}>} From the lowest to the topmost. */
const MARK_STYLES = {
  pml: {name: 'PML', width: 0, dash: 'solid'},
  outline: {name: 'material boundary', width: 1, dash: 'solid'},
  monitor: {name: 'monitor', width: 1.6, dash: '6px,3px'},
  source: {name: 'source', width: 1.8, dash: 'solid'},
};
const ROLES = /** @type {Role[]} */ (Object.keys(MARK_STYLES));
const HALO = 'rgba(255,255,255,0.75)';
const PML_OPACITY = '59'; // of ff
const LABEL_SIDES = [[1, 1], [-1, 1], [1, -1], [-1, -1]];

/**
 * A box becomes the path around it, clockwise from its top left.
 * @param {Raster} raster
 * @returns {Mark[]}
 */
function unpackMarks(raster) {
  const packed = shared(raster.marks);
  const [allX, allY] = [unpack(packed.x), unpack(packed.y)];
  let end = 0;
  return packed.list.filter(({count}) => count > 0).map(({role, form, label, count}) => {
    end += count;
    const [x, y] = [allX, allY].map((all) => Array.from(all.subarray(end - count, end)));
    if (form !== 'box') return {role, form, label, x, y};
    const [left, right, bottom, top] = [Math.min(...x), Math.max(...x), Math.min(...y), Math.max(...y)];
    if (left === right || bottom === top) return {role, form, label, x: [left, right], y: [top, bottom]};
    return {role, form, label, x: [left, right, right, left, left], y: [top, top, bottom, bottom, top]};
  });
}

/** @param {Mark[]} marks */
function markTraces(marks) {
  return ROLES.flatMap((role) => {
    const color = report.colors.marks[role];
    const {width, dash} = MARK_STYLES[role];
    const traceOf = (/** @type {Form[]} */ ...forms) => {
      const chosen = marks.filter((mark) => mark.role === role && forms.includes(mark.form));
      const [x, y] = [chosen.flatMap((mark) => [...mark.x, NaN]), chosen.flatMap((mark) => [...mark.y, NaN])];
      return {type: 'scatter', mode: 'lines', hoverinfo: 'skip', x, y};
    };
    const lines = traceOf('path', 'box');
    const traces = role === 'pml' ? [{...lines, mode: 'none', fill: 'toself', fillcolor: color + PML_OPACITY}] : [
      {...lines, line: {color: HALO, width: width + 1.4}},
      {...lines, line: {color, width, dash}},
      {...traceOf('dot'), mode: 'markers', marker: {color, size: 9, line: {color: 'white', width: 1.5}}},
    ];
    return traces.filter((trace) => trace.x.length > 0);
  });
}

/**
 * An arrow becomes the path along its shaft and around its head. Plotly's own would stick out of zoomed axes.
 * @param {Mark} mark
 * @param {Viewport} viewport
 * @returns {Mark}
 */
function withArrowHead(mark, viewport) {
  if (mark.form !== 'arrow') return mark;
  const {x, y} = mark;
  const xPixel = (viewport.x[1] - viewport.x[0]) / viewport.width;
  const yPixel = (viewport.y[1] - viewport.y[0]) / viewport.height;
  const back = Math.atan2((y[0] - y[1]) / yPixel, (x[0] - x[1]) / xPixel);
  const barbs = [back - 0.45, back + 0.45];
  const [leftX, rightX] = barbs.map((angle) => x[1] + 8 * xPixel * Math.cos(angle));
  const [leftY, rightY] = barbs.map((angle) => y[1] + 8 * yPixel * Math.sin(angle));
  return {...mark, form: 'path', x: [...x, NaN, leftX, x[1], rightX], y: [...y, NaN, leftY, y[1], rightY]};
}

/**
 * @param {PixelBox} a
 * @param {PixelBox} b
 */
function overlapOf(a, b) {
  const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const height = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return Math.max(width, 0) * Math.max(height, 0);
}

/**
 * Puts each label beside a point of its mark, where it stays on the map and covers the least of other things.
 * @param {Mark[]} marks
 * @param {Viewport} viewport
 */
function markLabels(marks, {x: [x0, x1], y: [y0, y1], width, height}) {
  const across = (/** @type {number} */ x) => (x - x0) / (x1 - x0) * width;
  const down = (/** @type {number} */ y) => (y1 - y) / (y1 - y0) * height;
  const whole = {left: 0, top: 0, right: width, bottom: height};
  /** @type {PixelBox[]} */
  const taken = marks.filter(({form}) => form === 'dot' || form === 'arrow').map(({x, y}) => ({
    left: across(Math.min(...x)) - 4, right: across(Math.max(...x)) + 4,
    top: down(Math.max(...y)) - 4, bottom: down(Math.min(...y)) + 4,
  }));
  return marks.filter(({label}) => label).map((mark) => {
    const [boxWidth, boxHeight] = [6.5 * mark.label.length + 6, 17];
    const gap = mark.form === 'dot' || mark.form === 'arrow' ? 5 : 2;
    const sides = mark.form === 'dot' ? LABEL_SIDES.map(([east, south]) => [east, -south]) : LABEL_SIDES;
    const stride = Math.ceil(mark.x.length / 8);
    const places = mark.x.flatMap((_, i) => (i % stride ? [] : sides.map(([east, south]) => {
      const [x, y] = [clamp(mark.x[i], x0, x1), clamp(mark.y[i], y0, y1)];
      const left = across(x) + (east > 0 ? gap : -gap - boxWidth);
      const top = down(y) + (south > 0 ? gap : -gap - boxHeight);
      const box = {left, top, right: left + boxWidth, bottom: top + boxHeight};
      const cost = taken.reduce((sum, other) => sum + 2 * overlapOf(box, other), -overlapOf(box, whole));
      return {x, y, east, south, box, cost};
    })));
    const {x, y, east, south, box} = places.reduce((best, place) => (place.cost < best.cost - 1 ? place : best));
    taken.push(box);
    return {
      text: plain(mark.label), x, y, showarrow: false, xshift: east * gap, yshift: -south * gap,
      xanchor: east > 0 ? 'left' : 'right', yanchor: south > 0 ? 'top' : 'bottom',
      font: {size: 11, color: mark.role === 'pml' ? INK : report.colors.marks[mark.role]},
      bgcolor: 'rgba(255,255,255,0.85)', borderpad: 1,
    };
  });
}

/**
 * The entries of a key to the colours of categories and marks.
 * @param {ColorScale['categories']} categories
 * @param {Role[]} roles
 */
function keyEntries(categories, roles) {
  const entry = (/** @type {string} */ kind, /** @type {string} */ color, /** @type {string} */ name) =>
    element('li', {}, element('span', {class: `swatch ${kind}`, style: `color: ${color}`}), name);
  return [
    ...categories.map(({name, color}) => entry('category', color, name)),
    ...ROLES.filter((role) => roles.includes(role))
      .map((role) => entry(role, report.colors.marks[role], MARK_STYLES[role].name)),
  ];
}
