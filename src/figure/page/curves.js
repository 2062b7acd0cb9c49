// Line plots and polar patterns.
'use strict';

/** @typedef {{name: string, color: string, x: Float64Array, y: Float64Array, digits: number}} Curve */

const DASHES = ['solid', 'dash', 'dot', 'dashdot'];
const SIGNED_ANGLES = Array.from({length: 12}, (_, i) => 30 * i - 150);
const FROM_RIGHT = {direction: 'counterclockwise', rotation: 0, dtick: 30};
const FROM_TOP = {
  direction: 'clockwise',
  rotation: 90,
  tickvals: SIGNED_ANGLES.map((angle) => (angle + 360) % 360),
  ticktext: SIGNED_ANGLES.map((angle) => `${angle}°`.replace('-', '−')),
};
const LEGEND = {orientation: 'h', x: 0, y: 1.02, yanchor: 'bottom', font: {size: 12}};

/**
 * @param {PackedCurve} curve
 * @returns {Curve}
 */
function unpackCurve({name, color, x, y}) {
  return {name, color, x: unpack(x), y: unpack(y), digits: digitsOf(y)};
}

/**
 * Few points are marked, and so is a curve with a point between two gaps, which a line would not show.
 * @param {Float64Array} y
 */
function needsMarkers(y) {
  const has = (/** @type {number} */ i) => Number.isFinite(y[i]);
  return y.length <= 25 || y.some((_, i) => has(i) && !has(i - 1) && !has(i + 1));
}

/**
 * @param {Curve[]} curves
 * @param {number} index
 * @param {string} quantity stands for a name that is empty
 */
function curveStyle(curves, index, quantity) {
  const {name, color, y} = curves[index];
  const repeats = curves.slice(0, index).filter((curve) => curve.color === color).length;
  return {
    name: plain(name || quantity),
    showlegend: name !== '',
    mode: needsMarkers(y) ? 'lines+markers' : 'lines',
    line: {color, width: 2, dash: DASHES[repeats % DASHES.length]},
    marker: {color, size: 6},
  };
}

/**
 * @param {Frame} frame
 * @param {{xLabel: string, yLabel: string, curves: Curve[], dividers: number[], yBounds?: number[]}} plot
 * @param {number} room the width that it may take
 */
function drawLines(frame, {xLabel, yLabel, curves, dividers, yBounds}, room) {
  const listsAll = curves.length <= 8;
  const traces = curves.map(({x, y, digits}, index) => {
    const style = curveStyle(curves, index, yLabel);
    const value = `${style.name}: %{y:.${digits}~g}<extra></extra>`;
    return {...style, type: 'scatter', x, y, hovertemplate: listsAll ? value : `${plain(xLabel)}: %{x}<br>${value}`};
  });
  // Plotly would put a constant between itself ± 1, where a small one looks like zero.
  const [low, high] = yBounds || boundsOf(curves.map(({y}) => y));
  const included = low === high ? [0, high] : yBounds;
  // Unlike a fixed range, an unseen trace still holds when the reader undoes a zoom.
  const spacers = included && traces.length ? [{
    type: 'scatter', mode: 'lines', line: {width: 0}, hoverinfo: 'skip', showlegend: false,
    x: included.map(() => curves[0].x[0]), y: included,
  }] : [];
  const common = {gridcolor: GRID_COLOR, automargin: true};
  const width = Math.min(room, 800);
  frame.draw(JSON.stringify(['line', xLabel]), [...traces, ...spacers], {
    width,
    height: clamp(0.55 * width, 300, 420),
    margin: {l: 60, r: 16, t: 30, b: 48},
    xaxis: axis(xLabel, {...common, hoverformat: '.10~g', spikethickness: -2, spikecolor: '#8c959f'}),
    yaxis: axis(yLabel, {...common, uirevision: yLabel}),
    showlegend: curves.some((curve) => curve.name),
    legend: LEGEND,
    hovermode: listsAll ? 'x unified' : 'closest',
    hoverdistance: -1,
    shapes: dividers.map((x) => ({
      type: 'line', layer: 'below', x0: x, x1: x, yref: 'paper', y0: 0, y1: 1,
      line: {color: '#6e7781', width: 1, dash: '4px,3px'},
    })),
  });
}

/**
 * @param {Frame} frame
 * @param {PolarPlot} plot
 * @param {number} room
 */
function drawPolar(frame, plot, room) {
  const {angleLabel, radiusLabel, low, high} = plot;
  const curves = plot.curves.map(unpackCurve);
  const traces = curves.map(({name, x, y, digits}, index) => ({
    ...curveStyle(curves, index, radiusLabel),
    type: 'scatterpolar',
    theta: Array.from(x), // plotly would take a typed array for radians
    r: Array.from(y, (radius) => Math.max(radius, low)),
    text: Array.from(y, (radius, i) => [
      name,
      `${angleLabel}: ${formatNumber(x[i], 6)}`,
      `${radiusLabel}: ${formatNumber(radius, digits)}`,
    ].filter(Boolean).map(plain).join('<br>')),
    hoverinfo: 'text',
    cliponaxis: false,
  }));
  const width = Math.min(room, 480);
  const lines = {gridcolor: '#d5d9de', linecolor: INK};
  frame.draw(JSON.stringify(['polar', angleLabel, radiusLabel, low, high]), traces, {
    width,
    height: width + 50,
    margin: {l: 44, r: 44, t: 60, b: 78},
    polar: {
      angularaxis: {...TICKS, ...lines, ...(plot.startsAtTop ? FROM_TOP : FROM_RIGHT)},
      radialaxis: {...TICKS, ...lines, range: [low, high], angle: 0, tickangle: 0, nticks: 5, showline: false},
    },
    showlegend: curves.some((curve) => curve.name),
    legend: {...LEGEND, x: 0.5, xanchor: 'center', y: 1.08},
    hovermode: 'closest',
    hoverdistance: -1,
    annotations: [{
      text: `Radius: ${plain(radiusLabel)}<br>Angle: ${plain(angleLabel)}`,
      xref: 'paper', yref: 'paper', x: 0.5, y: 0, yanchor: 'top', yshift: -30, showarrow: false,
    }],
  });
}
