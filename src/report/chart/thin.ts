// A chart has a few hundred columns of pixels and a trace may have a million rows. These choose
// the points to draw, such that the picture is the same as with all of them.

/** The coordinate of point i, with the chart's edges at 0 and 1. */
type Place = (i: number) => number;

/**
 * For a line with ascending x. From each column it keeps the least and the greatest point, and the
 * two ends of the whole line. A column that has no finite point keeps one gap.
 */
export function thinLine(count: number, x: Place, y: Place, columns: number): number[] {
  if (count <= columns) return Array.from({ length: count }, (_, i) => i);
  // All that lies beyond an edge is one column, whose nearest point carries the line to the edge.
  const columnOf = (i: number): number =>
    Math.max(-1, Math.min(Math.floor(x(i) * columns), columns + 1));
  const kept: number[] = [];
  for (let from = 0, to = 0; from < count; from = to) {
    const column = columnOf(from);
    let [lowest, highest, least, greatest] = [from, from, Infinity, -Infinity];
    for (; to < count && (to === from || columnOf(to) === column); to++) {
      const value = y(to);
      if (value < least) [lowest, least] = [to, value];
      if (value > greatest) [highest, greatest] = [to, value];
    }
    const chosen = new Set([lowest, highest]);
    if (from === 0 || column > columns) chosen.add(from);
    if (to === count || column < 0) chosen.add(to - 1);
    kept.push(...[...chosen].sort((a, b) => a - b));
  }
  return kept;
}

/** For marks. One is left out only if another is drawn in the same cell. */
export function thinMarks(
  count: number,
  x: Place,
  y: Place,
  columns: number,
  rows: number,
): number[] {
  const taken = new Set<number>();
  const kept: number[] = [];
  for (let i = 0; i < count; i++) {
    const cell = Math.round(x(i) * columns) * (rows + 1) + Math.round(y(i) * rows);
    if (!taken.has(cell)) kept.push(i);
    taken.add(cell);
  }
  return kept;
}

/** For a line that wanders. It keeps ends and gaps, and each point a cell from the last kept. */
export function thinPath(count: number, x: Place, y: Place, cells: number): number[] {
  const kept: number[] = [];
  for (let i = 0, last = 0; i < count; i++) {
    const distance = Math.max(Math.abs(x(i) - x(last)), Math.abs(y(i) - y(last)));
    const isAtGap = Number.isNaN(distance) || Number.isNaN(y(Math.min(i + 1, count - 1)));
    if (i === 0 || i === count - 1 || isAtGap || distance * cells >= 1) kept.push((last = i));
  }
  return kept;
}
