// Lays out the report, and draws each panel when it comes into view.
'use strict';

/** Failures come first, since a long table scrolls. */
const VERDICTS = [
  {passed: false, kind: 'failed', sign: '✗ fail', word: 'failed'},
  {passed: true, kind: 'passed', sign: '✓ pass', word: 'passed'},
  {passed: null, kind: 'unchecked', sign: '– not checked', word: 'not checked'},
];

/** @param {Expectation[]} expectations */
function expectationTable(expectations) {
  const groups = VERDICTS
    .map((verdict) => ({...verdict, entries: expectations.filter(({passed}) => passed === verdict.passed)}))
    .filter(({entries}) => entries.length > 0);
  const rows = groups.flatMap(({kind, sign, entries}) => entries.map(({name, value, wanted, remark}) =>
    element('tr', {class: kind}, ...[sign, name, value, wanted, remark].map((text) => element('td', {}, text)))));
  const tally = element('caption', {}, groups.map(({word, entries}) => `${entries.length} ${word}`).join(', '));
  const headings = ['Result', 'Quantity', 'Value', 'Wanted', 'Remark'].map((text) => element('th', {}, text));
  return element('div', {class: 'scrolls', tabindex: '0', role: 'group', 'aria-label': 'Expectations'},
    element('table', {}, tally, element('thead', {}, element('tr', {}, ...headings)), element('tbody', {}, ...rows)));
}

/**
 * @param {Page} page
 * @param {PanelView[][]} views those of each section
 */
function layOut({title, facts, warnings, expectations, sections, sceneText}, views) {
  const warningList = element('ul', {class: 'warnings'}, ...warnings.map((text) => element('li', {}, text)));
  const parts = [
    {heading: 'Warnings', content: warnings.length ? [warningList] : []},
    {heading: 'Expectations', content: expectations.length ? [expectationTable(expectations)] : []},
    ...sections.map((section, i) => ({heading: section.title, content: views[i].map((view) => view.element)})),
    {heading: 'Scene', content: sceneText ? [element('pre', {}, sceneText)] : []},
  ].filter(({content}) => content.length > 0);

  if (title) document.title = title;
  const entries = facts.map(({name, value}) => element('div', {}, element('dt', {}, name), element('dd', {}, value)));
  const links = parts.map(({heading}, i) => element('a', {href: `#part-${i}`}, heading));
  const blocks = parts.map(({heading, content}, i) =>
    element('section', {id: `part-${i}`}, element('h2', {}, heading), ...content));
  document.body.append(
    element('header', {}, element('h1', {}, title), element('dl', {}, ...entries)),
    element('nav', {'aria-label': 'Contents'}, ...links),
    element('main', {}, ...blocks));
}

/** @param {PanelView[]} views */
function drawWhenSeen(views) {
  /** @type {Set<PanelView>} */
  const inView = new Set();
  for (const view of views) {
    new IntersectionObserver((entries) => {
      if (entries[entries.length - 1].isIntersecting) {
        inView.add(view);
        view.fit();
      } else {
        inView.delete(view);
        for (const chooser of [...view.choosers, ...view.fieldChoice.choosers]) chooser.pause();
      }
    }, {rootMargin: '200px'}).observe(view.element);
  }
  addEventListener('resize', () => inView.forEach((view) => view.fit()));
  addEventListener('beforeprint', () => {
    document.body.classList.add('paper');
    for (const view of views) view.fit();
  });
  addEventListener('afterprint', () => {
    document.body.classList.remove('paper');
    for (const view of inView) view.fit();
  });
}

const panelViews = report.page.sections.map(({title, panels}) => panels.map((panel) => new PanelView(panel, title)));
layOut(report.page, panelViews);
drawWhenSeen(panelViews.flat());
