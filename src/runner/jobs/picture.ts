import { InputError } from '../../engine/inputError.js';
import { COLUMN } from '../../engine/trace.js';
import type { Picture } from '../../objective/picture.js';
import { pictureAt } from '../../objective/pictureAt.js';
import type { Jobs } from '../../protocol/jobs.js';
import { firstIndex } from '../../protocol/outcome.js';
import type { JobContext } from './context.js';
import { checkUnchanged, prepare, type PreparedRun } from './prepare.js';

const KEPT = { numbers: 2 ** 23, points: 20_000 };
/** A repeated run goes on past the wanted iteration, for this share of its time and this long. */
const AHEAD = { share: 0.25, ms: 50 };

/** The points around the last one that was sought, so that a slider need not run again at each step. */
let kept: { runId?: number; points: Map<number, Float64Array> } = { points: new Map() };

/** A job of its own, so that a `@plot` that fails or hangs cannot harm the run. */
export async function drawPicture(
  { request, at, fingerprint, runId }: Jobs['picture']['input'],
  { shared, emit }: JobContext,
): Promise<Picture> {
  const prepared = await prepare(request);
  const { loaded, setup } = prepared;
  checkUnchanged(loaded, fingerprint);
  emit({ type: 'setup', setup });
  if (
    typeof at === 'number' &&
    !(runId !== undefined && runId === kept.runId && kept.points.has(at))
  )
    kept = { runId, points: pointsAround(at, prepared, shared) };
  const point = typeof at === 'number' ? kept.points.get(at) : at;
  if (point?.length !== setup.n) throw new InputError('The run has no such point to draw.');
  const picture = pictureAt(loaded, point, firstIndex(setup));
  emit({ type: 'read', dataFiles: loaded.dataFiles?.() ?? [] });
  return picture;
}

/** Runs are deterministic, so a point is found by running again. */
function pointsAround(
  wanted: number,
  { setup, execute }: PreparedRun,
  shared: JobContext['shared'],
): Map<number, Float64Array> {
  const reach = Math.floor(Math.min(KEPT.points, KEPT.numbers / setup.n) / 2);
  const points = new Map<number, Float64Array>();
  const began = performance.now();
  let deadline = Infinity;
  execute({
    onIteration({ row, x }) {
      const iteration = row[COLUMN.iteration];
      if (Math.abs(iteration - wanted) <= reach) points.set(iteration, x.slice());
      if (iteration === wanted)
        deadline = performance.now() + AHEAD.share * (performance.now() - began) + AHEAD.ms;
      if (iteration >= wanted + reach) deadline = 0;
    },
    shouldStop: () => shared.poll() || (deadline < Infinity && performance.now() > deadline),
  });
  return points;
}
