// As much of plotly.js as the page uses.

interface PlotlyElement extends HTMLElement {
  layout: {xaxis: {range: number[]}, yaxis: {range: number[]}};
  on(event: 'plotly_relayout', listener: (change: object) => void): void;
}

declare const Plotly: {
  react(element: HTMLElement, traces: object[], layout: object, config: object): void;
  relayout(element: HTMLElement, change: object): void;
  purge(element: HTMLElement): void;
};
