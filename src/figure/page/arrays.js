// The report's data, whose arrays are unpacked only when they are drawn.
'use strict';

/** @type {Report} */
const report = JSON.parse(/** @type {HTMLScriptElement} */ (document.getElementById('report')).text);

/**
 * @template T
 * @param {Shared<T>} index
 */
function shared(index) {
  return /** @type {T} */ (report.shared[index]);
}

/** The value of each pattern of bits in a half float. */
const HALF_FLOATS = Float32Array.from({length: 1 << 16}, (_, bits) => {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
});

/** @typedef {{size: number, digits: number, read: (bytes: DataView, at: number) => number}} NumberType */
/** @type {Record<PackedArray['type'], NumberType>} */
const NUMBER_TYPES = {
  u8: {size: 1, digits: 3, read: (bytes, at) => (bytes.getUint8(at) === 255 ? NaN : bytes.getUint8(at))},
  f16: {size: 2, digits: 3, read: (bytes, at) => HALF_FLOATS[bytes.getUint16(at, true)]},
  f32: {size: 4, digits: 6, read: (bytes, at) => bytes.getFloat32(at, true)},
  f64: {size: 8, digits: 10, read: (bytes, at) => bytes.getFloat64(at, true)},
};

/** @param {Shared<PackedArray>} index */
function unpack(index) {
  const {type, scale, base64} = shared(index);
  const {size, read} = NUMBER_TYPES[type];
  const text = atob(base64);
  const bytes = new DataView(new ArrayBuffer(text.length));
  for (let i = 0; i < text.length; ++i) bytes.setUint8(i, text.charCodeAt(i));
  const values = new Float64Array(text.length / size);
  for (let i = 0; i < values.length; ++i) values[i] = scale * read(bytes, i * size);
  return values;
}

/**
 * How many digits of an array's values are worth showing.
 * @param {Shared<PackedArray>} index
 */
function digitsOf(index) {
  return NUMBER_TYPES[shared(index).type].digits;
}

/**
 * The least and the greatest of the finite values.
 * @param {Float64Array[]} arrays
 */
function boundsOf(arrays) {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (const value of values.filter(Number.isFinite)) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

/** @param {Float64Array} edges */
function endsOf(edges) {
  return [edges[0], edges[edges.length - 1]];
}

/** @param {Float64Array} edges */
function centersOf(edges) {
  return edges.slice(1).map((edge, i) => (edges[i] + edge) / 2);
}

/**
 * The cell that holds a position, or -1.
 * @param {Float64Array} edges
 * @param {number} position
 */
function cellAt(edges, position) {
  let [low, high] = [0, edges.length - 1];
  if (!(position >= edges[low] && position <= edges[high])) return -1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (position < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
