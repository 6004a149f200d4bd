// A function's kept runs, as the panel lists them.
import type { Target } from '../../../objective/types.js';
import { MOST_SHOWN_VALUES, shownValue } from '../../../protocol/answer.js';
import type { KeptRunView } from '../../../protocol/panel.js';
import type { Run } from '../run.js';
import { changedFiles, differences } from './differences.js';
import type { Entry } from './entry.js';
import type { History } from './history.js';

/** Newest first. */
export function listRuns(history: History, target: Target, shownId?: string): KeptRunView[] {
  const views = history.of(target).map((kept, index, runs): KeptRunView => {
    const { id, entry } = kept;
    const { number, time, outcome, isRight, value, iterations, pinned } = entry;
    const before: Entry | undefined = runs[index - 1]?.entry;
    const run = history.overlaidRun(kept);
    return {
      ...{ id, number, time, outcome, isRight, value, iterations, pinned },
      method: entry.controls.method ?? '',
      compared: entry.compared.length,
      differences: before && differences(before, entry),
      hasDiff: before !== undefined && changedFiles(before, entry).some(({ isData }) => !isData),
      isShown: id === shownId,
      trouble: kept.trouble,
      overlay: run && overlayOf(run),
    };
  });
  return views.reverse();
}

function overlayOf({ id, label, trace, setup, result }: Run): KeptRunView['overlay'] {
  const values =
    setup && result && result.x.length <= MOST_SHOWN_VALUES
      ? Array.from(result.x, (_, i) => shownValue(setup, result, i))
      : [];
  return { id, label, rowCount: trace.rowCount, values };
}
