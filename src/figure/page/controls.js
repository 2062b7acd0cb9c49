// Menus, sliders, timelines and switches.
'use strict';

/** A choice among texts. With only one, it shows that and no control. */
class Chooser {
  /**
   * @param {string} name
   * @param {ControlKind} kind
   * @param {(option: string) => void} onChoice
   * @param {number} stepsPerSecond of a timeline
   */
  constructor(name, kind, onChoice, stepsPerSecond = 8) {
    this.name = name;
    this.onChoice = onChoice;
    this.stepsPerSecond = stepsPerSecond;
    /** @type {string[]} */
    this.options = [];
    this.index = 0;
    this.frameRequest = 0;

    this.input = kind === 'menu' ? element('select', {}) : element('input', {type: 'range', min: '0'});
    this.input.setAttribute('aria-label', name);
    this.input.addEventListener(kind === 'menu' ? 'change' : 'input', () => {
      this.pause();
      this.onChoice(this.options[Number(this.input.value)]);
    });
    this.value = element('span', {class: 'value'});
    this.button = element('button', {type: 'button'});
    this.button.addEventListener('click', () => (this.frameRequest ? this.pause() : this.play()));
    this.pause();
    const label = element('label', {}, element('span', {class: 'name'}, name), this.input, this.value);
    this.element = element('div', {class: `control ${kind}`}, label);
    if (kind === 'timeline') this.element.append(this.button);
  }

  /**
   * @param {string[]} options
   * @param {string} chosen
   */
  offer(options, chosen) {
    const areNew = options.length !== this.options.length || options.some((text, i) => text !== this.options[i]);
    const isFixed = options.length < 2;
    this.options = options;
    this.index = options.indexOf(chosen);
    if (this.input instanceof HTMLInputElement) {
      this.input.max = String(options.length - 1);
      this.input.setAttribute('aria-valuetext', chosen);
      // Room for the longest keeps the slider still under the pointer.
      this.value.style.minWidth = isFixed ? '' : `${Math.max(...options.map((text) => text.length))}ch`;
    } else if (areNew) {
      this.input.replaceChildren(...options.map((text, i) => element('option', {value: String(i)}, text)));
    }
    this.input.value = String(this.index);
    this.value.textContent = chosen;
    this.element.classList.toggle('fixed', isFixed);
    this.element.hidden = isFixed && !chosen;
    if (isFixed) this.pause();
  }

  withdraw() {
    this.offer([], '');
  }

  play() {
    let last = performance.now();
    const advance = () => {
      this.frameRequest = requestAnimationFrame(advance);
      const steps = Math.floor((performance.now() - last) * this.stepsPerSecond / 1000);
      if (steps < 1) return;
      last += steps * 1000 / this.stepsPerSecond;
      // A slow machine skips steps, but so few that a wave still runs forwards.
      const stride = Math.min(steps, Math.ceil(this.options.length / 12));
      this.onChoice(this.options[(this.index + stride) % this.options.length]);
    };
    this.frameRequest = requestAnimationFrame(advance);
    this.labelButton('Pause');
  }

  pause() {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
    this.labelButton('Play');
  }

  /** @param {string} action */
  labelButton(action) {
    this.button.textContent = action;
    this.button.setAttribute('aria-label', `${action} ${this.name}`);
  }
}

class Switch {
  /**
   * @param {string} name
   * @param {boolean} isOn
   * @param {() => void} onChange
   */
  constructor(name, isOn, onChange) {
    this.box = element('input', {type: 'checkbox'});
    this.box.checked = isOn;
    this.box.addEventListener('change', onChange);
    this.element = element('label', {class: 'control switch'}, this.box, name);
  }

  isOn() {
    return this.box.checked;
  }
}
