// Text enters the page only as text nodes, so that nothing in a scene can become markup.
'use strict';

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * For plotly, which reads tags, entities, templates and TeX in its strings.
 * @param {string} text
 */
function plain(text) {
  return text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * @param {number} value
 * @param {number} digits
 */
function formatNumber(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const needsPower = size !== 0 && (size < 1e-3 || size >= 10 ** Math.max(digits, 4));
  return needsPower ? rounded.toExponential() : String(rounded);
}
