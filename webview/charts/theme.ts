import type { Theme } from '../../src/report/chart/pen.js';
import { COLOR_COUNT } from '../../src/report/index.js';

/** The colours of media/theme.css, as a canvas needs them. */
export function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const color = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    font: style.fontFamily,
    background: color('page'),
    text: color('text'),
    muted: color('muted'),
    grid: color('grid'),
    danger: color('danger'),
    series: Array.from({ length: COLOR_COUNT }, (_, i) => color(`series-${i + 1}`)),
  };
}

export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}
