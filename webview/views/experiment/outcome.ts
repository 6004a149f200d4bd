// The first lines of a result: whether the point is right, how the run ended, and what would help.
import { adviceOn } from '../../../src/protocol/advice.js';
import type { Status, Verdict } from '../../../src/engine/types.js';
import { isRight } from '../../../src/protocol/outcome.js';
import type { RunResult } from '../../../src/protocol/run.js';
import { type Child, h } from '../../dom.js';
import { send } from '../../host.js';
import { button } from '../../toolkit.js';
import { note, noticeText, type Tone } from '../../widgets/notice.js';
import type { ExperimentModel } from './model.js';

const ENDING_TONES: Partial<Record<Status, Tone>> = {
  cancelled: 'info',
  error: 'error',
  'non-finite': 'error',
};

export function outcomeNotes({ view }: ExperimentModel, result: RunResult): Child[] {
  const { verdict, status, reason } = result;
  const tone = ENDING_TONES[status];
  // The figures stand below, so the message is shown only if it says more than the reason.
  const ending = reason === undefined ? noticeText(result) : [reason];
  const endingNote = (shown: Tone): Child => note(shown, { test: 'message' }, ...ending);
  if (!verdict) return [endingNote(tone ?? (isRight(result) ? 'pass' : 'warning'))];
  const goesWithoutSaying =
    status === 'converged' && (isRight(result) || view.run.setup?.stopsOnVerdict);
  return [
    note(
      verdictTone(verdict),
      { test: 'verdict', 'data-kind': verdict.kind },
      h('b', {}, verdict.message),
    ),
    tone === 'error'
      ? endingNote(tone)
      : !goesWithoutSaying && h('p', { class: 'hint under-note', test: 'message' }, ...ending),
  ];
}

export function adviceButtons({ view, run }: ExperimentModel): Child {
  const buttons = adviceOn(view).map(({ label, detail, action }, index) =>
    button(label, () => (typeof action === 'string' ? send({ type: action }) : run(action)), {
      test: 'advice',
      appearance: index === 0 ? 'primary' : 'secondary',
      title: detail,
    }),
  );
  return buttons.length > 0 && h('div', { class: 'toolbar under-note' }, ...buttons);
}

function verdictTone({ kind, isValley }: Verdict): Tone {
  if (kind === 'minimum') return 'pass';
  if (kind === 'undecided') return 'question';
  return kind === 'flat' && isValley ? 'info' : 'warning';
}
