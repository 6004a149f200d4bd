export interface SeriesStyle {
  /** `#rrggbb`. */
  color: string;
  /** Lengths of dashes and gaps, in pixels at a line width of 2. Empty for a solid line. */
  dash: number[];
}

/** The hues of Okabe and Ito, which colour-blind readers tell apart, to suit each background. */
const COLORS = {
  light: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#000000', '#e69f00', '#56b4e9'],
  dark: ['#56b4e9', '#e69f00', '#00b886', '#cc79a7', '#ffffff', '#f0e442', '#e8701a'],
};

const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 4], [14, 4], [8, 3, 2, 3, 2, 3], [2, 6]];

/** Seven colours and eight dashes, so the first 56 series all differ. */
export function seriesStyle(series: number, background: 'light' | 'dark' = 'light'): SeriesStyle {
  const colors = COLORS[background];
  return { color: colors[series % colors.length], dash: [...DASHES[series % DASHES.length]] };
}
