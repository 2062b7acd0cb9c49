// A panel: its controls, and the figure that they choose.
'use strict';

const NARROWEST_PLOT = 290;

/**
 * Four plots make a square, and a tensor's nine keep their rows if there is room.
 * @param {number} count
 * @param {number} room
 */
function columnsFor(count, room) {
  return clamp(Math.floor(room / NARROWEST_PLOT), 1, count === 4 ? 2 : clamp(count, 1, 3));
}

/**
 * The rasters of those plots of a figure that are drawn as maps.
 * @param {Figure} figure
 */
function rastersOf({plots = [], field}) {
  if (field) return [shared(field.raster)].filter((raster) => raster.yLabel);
  return plots.flatMap((plot) => (plot.kind === 'map' ? [shared(plot.raster)] : []));
}

class PanelView {
  /**
   * @param {Panel} panel
   * @param {string} heading that of its section
   */
  constructor(panel, heading) {
    this.panel = panel;
    this.figure = panel.figures[panel.first];
    /** What the reader chose last with each control. */
    this.wanted = [...this.figure.options];
    this.choosers = panel.controls.map(({name, kind}, i) => new Chooser(name, kind, (option) => {
      this.wanted[i] = option;
      this.draw();
    }));
    this.fieldChoice = new FieldChoice(() => this.draw());
    this.smooth = new Switch('smooth', false, () => this.draw());
    this.marks = new Switch('marks', true, () => this.draw());
    /** @type {Frame[]} */
    this.frames = [];
    this.drawnWidth = 0;

    const controls = [...this.choosers, ...this.fieldChoice.choosers, this.smooth, this.marks];
    this.plots = element('div', {class: 'plots'});
    this.key = element('ul', {class: 'key'});
    this.element = element('article', {class: 'panel', 'aria-label': panel.title},
      element('h3', panel.title.toLowerCase() === heading.toLowerCase() ? {class: 'repeated'} : {}, panel.title),
      element('div', {class: 'controls'}, ...controls.map((control) => control.element)),
      this.plots,
      this.key,
      ...panel.notes.map((note) => element('p', {class: 'note'}, note)));
    this.setControls();
  }

  setControls() {
    let {figures} = this.panel;
    this.choosers.forEach((chooser, i) => {
      const options = [...new Set(figures.map((figure) => figure.options[i]))];
      // A slider whose option is gone stays where it is.
      const share = this.panel.controls[i].kind === 'menu' ? 0 : chooser.index / (chooser.options.length - 1 || 1);
      const nearest = options[Math.round(share * (options.length - 1))];
      const chosen = options.includes(this.wanted[i]) ? this.wanted[i] : nearest;
      chooser.offer(options, chosen);
      figures = figures.filter((figure) => figure.options[i] === chosen);
    });
    if (!figures.includes(this.figure)) [this.figure] = figures;
    if (this.figure.field) this.fieldChoice.offer(this.figure.field);
    else this.fieldChoice.withdraw();
    const rasters = rastersOf(this.figure);
    this.smooth.element.hidden = !this.figure.field || rasters.length === 0;
    this.marks.element.hidden = !rasters.some((raster) => shared(raster.marks).list.length > 0);
  }

  /** Draws it unless it is drawn to its present width. */
  fit() {
    if (this.drawnWidth !== this.plots.clientWidth) this.draw();
  }

  draw() {
    this.setControls();
    const {plots = [], field} = this.figure;
    const count = field ? 1 : plots.length;
    this.drawnWidth = this.plots.clientWidth;
    const columns = columnsFor(count, this.drawnWidth);
    const room = Math.floor(this.drawnWidth / columns);
    this.plots.style.gridTemplateColumns = `repeat(${columns}, auto)`;
    for (const frame of this.frames.splice(count)) frame.remove();
    if (field) this.drawField(field, room);
    plots.forEach((plot, index) => this.drawPlot(plot, index, room));

    const marks = this.marks.isOn() ? rastersOf(this.figure).flatMap((raster) => shared(raster.marks).list) : [];
    const categories = plots.flatMap((plot) => (plot.kind === 'map' ? plot.scale.categories : []));
    const distinct = [...new Map(categories.map((category) => [category.color + category.name, category])).values()];
    this.key.replaceChildren(...keyEntries(distinct, marks.map(({role}) => role)));
  }

  /**
   * The frame at an index, which is kept, with its zoom, if it is of the right type.
   * @template {Frame} T
   * @param {number} index
   * @param {new () => T} Type
   * @param {string} title
   */
  frame(index, Type, title) {
    const old = this.frames[index];
    if (!old || old.constructor !== Type) {
      this.frames[index] = new Type();
      this.plots.insertBefore(this.frames[index].element, old ? old.element : null);
      if (old) old.remove();
    }
    this.frames[index].caption.textContent = title;
    return /** @type {T} */ (this.frames[index]);
  }

  /**
   * @param {FieldPlot} field
   * @param {number} room
   */
  drawField(field, room) {
    if (shared(field.raster).yLabel) {
      const part = this.fieldChoice.chosenPart(field);
      const look = {showsMarks: this.marks.isOn(), isSmooth: this.smooth.isOn(), barWidth: barWidthOf(part.scale)};
      this.frame(0, MapFrame, '').show({...part, ...look, raster: field.raster}, room);
    } else {
      drawLines(this.frame(0, Frame, ''), this.fieldChoice.chosenCurve(field), room);
    }
  }

  /**
   * @param {Plot} plot
   * @param {number} index
   * @param {number} room
   */
  drawPlot(plot, index, room) {
    if (plot.kind === 'map') {
      // The widest bar's room is left beside each map, so that all have one size.
      const bars = (this.figure.plots || []).map((other) => (other.kind === 'map' ? barWidthOf(other.scale) : 0));
      const look = {showsMarks: this.marks.isOn(), isSmooth: false, barWidth: Math.max(...bars)};
      const map = {...plot, ...look, values: unpack(plot.values), digits: digitsOf(plot.values)};
      this.frame(index, MapFrame, plot.title).show(map, room);
    } else if (plot.kind === 'polar') {
      drawPolar(this.frame(index, Frame, plot.title), plot, room);
    } else {
      const lines = {...plot, curves: plot.curves.map(unpackCurve), yBounds: this.boundsOverTime(index)};
      drawLines(this.frame(index, Frame, plot.title), lines, room);
    }
  }

  /**
   * Of a line plot over all of the panel's timeline, if it has one, so that its axis stays still.
   * @param {number} index
   */
  boundsOverTime(index) {
    const timeline = this.panel.controls.findIndex(({kind}) => kind === 'timeline');
    if (timeline < 0) return undefined;
    const curves = this.panel.figures
      .filter(({options}) => options.every((option, i) => i === timeline || option === this.figure.options[i]))
      .flatMap(({plots = []}) => plots.slice(index, index + 1))
      .flatMap((plot) => (plot.kind === 'line' ? plot.curves : []));
    return boundsOf(curves.map(({y}) => unpack(y)));
  }
}
