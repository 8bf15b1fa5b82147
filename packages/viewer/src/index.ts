export { plotCsv, plotSvg } from './plots/export.js';
export type { Axis, Curve, LinePlot, MapPlot, Mark, Plot, PlotSize } from './plots/plot.js';
