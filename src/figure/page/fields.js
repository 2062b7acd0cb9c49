// Turns a complex field into the part of a component that the reader has chosen.
'use strict';

const PARTS = ['real part', 'magnitude', 'phase'];
const TIME_PHASES = Array.from({length: 72}, (_, i) => `${5 * i}°`);

/** @typedef {{values: Float64Array, digits: number, scale: ColorScale}} FieldPart */

/**
 * @param {Float64Array} pairs real and imaginary parts in turn
 * @param {(real: number, imaginary: number) => number} part
 */
function mapPairs(pairs, part) {
  const values = new Float64Array(pairs.length / 2);
  for (let i = 0; i < values.length; ++i) values[i] = part(pairs[2 * i], pairs[2 * i + 1]);
  return values;
}

/**
 * @param {FieldComponent} component
 * @param {Float64Array} numbers its own, unpacked
 * @param {string} part
 * @param {number} turn the angle in radians that time has added to the phase
 * @returns {FieldPart}
 */
function partOf({name, unit, values: packed, limit, isLength}, numbers, part, turn) {
  const digits = digitsOf(packed);
  const withUnit = (/** @type {string} */ quantity) => (unit ? `${quantity} (${unit})` : quantity);
  if (part === 'magnitude') {
    const label = withUnit(isLength ? name : `|${name}|`);
    const values = isLength ? numbers : mapPairs(numbers, Math.hypot);
    return {values, digits, scale: {palette: 'sequential', label, low: 0, high: limit, categories: []}};
  }
  if (part === 'phase') {
    // Its error is a fixed angle, so it has a fixed number of decimals.
    const degrees = (/** @type {number} */ radians) => Math.round(radians * 1800 / Math.PI) / 10;
    const label = `phase of ${name} (°)`;
    const values = mapPairs(numbers, (x, y) => (x === 0 && y === 0 ? NaN : degrees(Math.atan2(y, x))));
    return {values, digits: 4, scale: {palette: 'cyclic', label, low: -180, high: 180, categories: []}};
  }
  const [cosine, sine] = [Math.cos(turn), Math.sin(turn)];
  const label = withUnit(turn ? `${name} at ωt` : `Re ${name}`);
  const values = mapPairs(numbers, (real, imaginary) => real * cosine - imaginary * sine);
  return {values, digits, scale: {palette: 'diverging', label, low: -limit, high: limit, categories: []}};
}

/** The reader's choices outlast a figure that cannot follow them. */
class FieldChoice {
  /** @param {() => void} onChange */
  constructor(onChange) {
    this.wanted = {component: '', part: PARTS[0], timePhase: TIME_PHASES[0]};
    const setter = (/** @type {'component' | 'part' | 'timePhase'} */ key) => (/** @type {string} */ option) => {
      this.wanted[key] = option;
      onChange();
    };
    this.component = new Chooser('component', 'menu', setter('component'));
    this.part = new Chooser('part', 'menu', setter('part'));
    this.timePhase = new Chooser('ωt', 'timeline', setter('timePhase'), 36);
    this.choosers = [this.component, this.part, this.timePhase];
    this.unpacked = {index: -1, numbers: new Float64Array()};
  }

  /**
   * Sets the controls to what a field offers, and returns what they choose.
   * @param {FieldPlot} field
   */
  offer({components, timeSign}) {
    const component = components.find(({name}) => name === this.wanted.component) || components[0];
    const part = component.isLength ? 'magnitude' : this.wanted.part;
    this.component.offer(components.map(({name}) => name), component.name);
    this.part.offer(component.isLength ? [part] : PARTS, part);
    if (part === 'real part') this.timePhase.offer(TIME_PHASES, this.wanted.timePhase);
    else this.timePhase.withdraw();
    return {component, part, turn: timeSign * parseFloat(this.wanted.timePhase) * Math.PI / 180};
  }

  withdraw() {
    for (const chooser of this.choosers) chooser.withdraw();
  }

  /** @param {FieldComponent} component */
  numbersOf({values: index}) {
    if (this.unpacked.index !== index) this.unpacked = {index, numbers: unpack(index)};
    return this.unpacked.numbers;
  }

  /** @param {FieldPlot} field */
  chosenPart(field) {
    const {component, part, turn} = this.offer(field);
    return partOf(component, this.numbersOf(component), part, turn);
  }

  /**
   * The chosen part of a field on a strip, on an axis that stays as it is while the phase runs.
   * @param {FieldPlot} field
   */
  chosenCurve(field) {
    const raster = shared(field.raster);
    const {component} = this.offer(field);
    const {values, digits, scale} = this.chosenPart(field);
    const peak = boundsOf([partOf(component, this.numbersOf(component), 'magnitude', 0).values])[1];
    return {
      xLabel: raster.xLabel,
      yLabel: scale.label,
      curves: [{name: '', color: field.curveColor, x: centersOf(unpack(raster.xEdges)), y: values, digits}],
      dividers: unpackMarks(raster).filter(({role}) => role === 'outline').map(({x}) => x[0]),
      yBounds: scale.palette === 'cyclic' ? [-180, 180] : [scale.palette === 'diverging' ? -peak : 0, peak],
    };
  }
}
