// The look that all plots share, and the frame in which each is drawn.
'use strict';

const INK = '#1c2128';
const GRID_COLOR = '#e6e8eb';
const FONT = {family: getComputedStyle(document.body).fontFamily, size: 13, color: INK};
const TICKS = {ticks: 'outside', ticklen: 4, tickcolor: INK, tickfont: {size: 12}, exponentformat: 'power'};

/**
 * @param {string} label
 * @param {object} settings
 */
function axis(label, settings) {
  const title = {text: plain(label), font: {size: 13}, standoff: 8};
  return {...TICKS, type: 'linear', title, showline: true, linecolor: INK, mirror: true, zeroline: false, ...settings};
}

/** A plot under its title. */
class Frame {
  constructor() {
    this.caption = element('figcaption', {});
    this.plot = /** @type {PlotlyElement} */ (/** @type {HTMLElement} */ (element('div', {class: 'plot'})));
    this.element = element('figure', {}, this.caption, this.plot);
    this.axesName = '';
  }

  /**
   * Returns whether the plot was made afresh, without its listeners.
   * @param {string} axesName The reader's zoom lasts as long as this does.
   * @param {object[]} traces
   * @param {object} layout
   */
  draw(axesName, traces, layout) {
    const isFresh = axesName !== this.axesName;
    if (isFresh) Plotly.purge(this.plot);
    this.axesName = axesName;
    Plotly.react(this.plot, traces, {
      font: FONT,
      uirevision: axesName,
      dragmode: matchMedia('(pointer: coarse)').matches ? false : 'zoom', // a finger must still scroll the page
      hoverlabel: {bgcolor: 'white', bordercolor: '#8c959f', font: FONT, namelength: -1},
      modebar: {bgcolor: 'rgba(0,0,0,0)', color: '#8c959f', activecolor: INK},
      ...layout,
    }, {
      displaylogo: false,
      showTips: false,
      doubleClick: 'reset',
      modeBarButtons: [['toImage', 'zoom2d', 'pan2d', 'resetScale2d']],
      toImageButtonOptions: {format: 'svg', filename: 'plot'},
    });
    return isFresh;
  }

  remove() {
    Plotly.purge(this.plot);
    this.element.remove();
  }
}
