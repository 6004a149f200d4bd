import back from '@vscode/codicons/src/icons/arrow-left.svg';
import chevron from '@vscode/codicons/src/icons/chevron-down.svg';
import close from '@vscode/codicons/src/icons/close.svg';
import picture from '@vscode/codicons/src/icons/device-camera.svg';
import error from '@vscode/codicons/src/icons/error.svg';
import info from '@vscode/codicons/src/icons/info.svg';
import running from '@vscode/codicons/src/icons/loading.svg';
import pass from '@vscode/codicons/src/icons/pass.svg';
import pin from '@vscode/codicons/src/icons/pin.svg';
import pinned from '@vscode/codicons/src/icons/pinned.svg';
import question from '@vscode/codicons/src/icons/question.svg';
import save from '@vscode/codicons/src/icons/save.svg';
import fit from '@vscode/codicons/src/icons/screen-full.svg';
import table from '@vscode/codicons/src/icons/table.svg';
import trash from '@vscode/codicons/src/icons/trash.svg';
import warning from '@vscode/codicons/src/icons/warning.svg';
import zoomIn from '@vscode/codicons/src/icons/zoom-in.svg';
import zoomOut from '@vscode/codicons/src/icons/zoom-out.svg';
import { h } from '../dom.js';

const ICONS = {
  back,
  chevron,
  close,
  error,
  fit,
  info,
  pass,
  picture,
  pin,
  pinned,
  question,
  running,
  save,
  table,
  trash,
  warning,
  zoomIn,
  zoomOut,
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): HTMLElement {
  const drawing = new DOMParser().parseFromString(ICONS[name], 'image/svg+xml').documentElement;
  return h('span', { class: `icon icon-${name}`, 'aria-hidden': true }, drawing);
}
