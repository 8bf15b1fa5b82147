export { plotCsv, plotSvg } from './plots/export.js';
export { powerLaw } from './plots/power-law.js';
export type { Axis, Curve, LinePlot, MapPlot, Mark, Plot, PlotSize } from './plots/plot.js';
export { reportHtml } from './report/html.js';
export type { Block, Report, Section, Shares, Table } from './report/report.js';
export type { Patch, Quantity, Scene, SceneFrame } from './scene/scene.js';
export { type Picture, sceneOf, sketch, type Sketch, type SketchOptions } from './scene/sketch.js';
export { type FieldView, mountFieldView } from './view/field-view.js';
