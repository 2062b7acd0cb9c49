// What page_data.cpp writes. Meanings are as in figure.hpp and page.hpp.

/** An index of `Report.shared`, where a T is kept. */
type Shared<T> = number & {kept?: T};

interface Report {
  page: Page;
  colors: {palettes: Record<string, string[]>, marks: Record<Role, string>};
  shared: unknown[];
}

interface Page {
  title: string;
  facts: {name: string, value: string}[];
  warnings: string[];
  expectations: Expectation[];
  tables: string[][][];
  sections: {title: string, panels: Panel[]}[];
  sceneText: string;
}

interface Expectation {
  name: string;
  value: string;
  wanted: string;
  remark: string;
  passed: boolean | null;
}

interface Panel {
  title: string;
  controls: {name: string, kind: ControlKind}[];
  figures: Figure[];
  first: number;
  notes: string[];
}

type ControlKind = 'menu' | 'slider' | 'timeline';

interface Figure {
  options: string[];
  plots?: Plot[];
  field?: FieldPlot;
}

type Plot = (LinePlot | PolarPlot | MapPlot) & {title: string};

interface PackedArray {
  type: 'u8' | 'f16' | 'f32' | 'f64';
  scale: number;
  base64: string;
}

interface PackedCurve {
  name: string;
  color: string;
  x: Shared<PackedArray>;
  y: Shared<PackedArray>;
}

interface LinePlot {
  kind: 'line';
  xLabel: string;
  yLabel: string;
  curves: PackedCurve[];
  dividers: number[];
}

interface PolarPlot {
  kind: 'polar';
  angleLabel: string;
  radiusLabel: string;
  curves: PackedCurve[];
  low: number;
  high: number;
  startsAtTop: boolean;
}

interface MapPlot {
  kind: 'map';
  raster: Shared<Raster>;
  values: Shared<PackedArray>;
  scale: ColorScale;
}

interface ColorScale {
  palette: 'diverging' | 'sequential' | 'cyclic' | 'categories';
  label: string;
  low: number;
  high: number;
  categories: {name: string, color: string}[];
}

interface Raster {
  xLabel: string;
  yLabel: string;
  xEdges: Shared<PackedArray>;
  yEdges: Shared<PackedArray>;
  isToScale: boolean;
  marks: Shared<PackedMarks>;
}

type Role = 'outline' | 'pml' | 'source' | 'monitor';
type Form = 'path' | 'box' | 'dot' | 'arrow';

/** Each takes the next `count` of the points. */
interface PackedMarks {
  list: {role: Role, form: Form, label: string, count: number}[];
  x: Shared<PackedArray>;
  y: Shared<PackedArray>;
}

interface FieldPlot {
  raster: Shared<Raster>;
  components: FieldComponent[];
  timeSign: number;
  curveColor: string;
}

interface FieldComponent {
  name: string;
  unit: string;
  /** Real and imaginary parts in turn, or lengths. */
  values: Shared<PackedArray>;
  limit: number;
  isLength: boolean;
}
