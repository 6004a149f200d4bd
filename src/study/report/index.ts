// Nothing here imports Node: the panel builds its reports itself.
export { buildReport } from './buildReport.js';
export { METRIC_LABELS, isSolved, metricValue } from './metrics.js';
export { seriesStyle, type SeriesStyle } from './palette.js';
export { shareAt } from './profiles.js';
export type * from './types.js';
export { describeInstance, formatValue } from './wording.js';
