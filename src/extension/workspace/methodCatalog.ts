import * as vscode from 'vscode';
import { describeMethod, METHODS } from '../../engine/methods/index.js';
import type { MethodInfo } from '../../engine/methods/types.js';
import { decodeText } from '../../objective/readText.js';
import { DEFINES_METHOD } from '../../objective/references.js';
import { documentAt, homeFolder, kindOf, pathOf } from '../editor/documents.js';
import { methodFileId } from '../sessions/request.js';
import type { JobRunner } from '../sessions/runners.js';
import { findFormulas } from './findFormulas.js';

const MAX_METHOD_FILE_BYTES = 2 ** 20;
const PAUSE_MS = 500;

/** The methods that the picker lists: the built-in ones, and the workspace's method files. */
export class MethodCatalog implements vscode.Disposable {
  readonly builtIn: MethodInfo[] = METHODS.map(describeMethod);
  private own: MethodInfo[] = [];
  private readonly described = new Map<string, { text: string; info?: MethodInfo }>();
  private subscriptions?: vscode.Disposable;
  private timer?: NodeJS.Timeout;
  private scans = 0;

  constructor(
    private readonly parser: JobRunner,
    private readonly onChange: () => void,
  ) {}

  get methods(): MethodInfo[] {
    return [...this.own, ...this.builtIn];
  }

  /** Looks for method files, now and whenever one may have changed. */
  follow(): void {
    this.subscriptions ??= this.subscribe();
    this.schedule();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions?.dispose();
    this.subscriptions = undefined;
  }

  private subscribe(): vscode.Disposable {
    const { workspace } = vscode;
    const schedule = (): void => this.schedule();
    const ifFormula = (document: vscode.TextDocument): void => {
      if (kindOf(document) === 'mathjs') schedule();
    };
    const disk = workspace.createFileSystemWatcher('**/*.mathjs');
    return vscode.Disposable.from(
      disk,
      disk.onDidChange(schedule),
      disk.onDidCreate(schedule),
      disk.onDidDelete(schedule),
      workspace.onDidOpenTextDocument(ifFormula),
      workspace.onDidCloseTextDocument(ifFormula),
      workspace.onDidChangeTextDocument(({ document }) => ifFormula(document)),
      workspace.onDidGrantWorkspaceTrust(schedule),
    );
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.scan(), PAUSE_MS);
  }

  private async scan(): Promise<void> {
    const { workspace } = vscode;
    if (!workspace.isTrusted) return;
    const turn = ++this.scans;
    const open = workspace.textDocuments.filter((document) => kindOf(document) === 'mathjs');
    const found = await findFormulas(
      workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [],
    );
    const paths = new Set([...found, ...open.map(({ uri }) => pathOf(uri))].sort());
    const infos = await Promise.all([...paths].map((path) => this.describe(path)));
    const own = infos.filter((info) => info !== undefined);
    if (turn !== this.scans || JSON.stringify(own) === JSON.stringify(this.own)) return;
    this.own = own;
    this.onChange();
  }

  /** A file with an error is left out: the Problems view says why when it is open. */
  private async describe(path: string): Promise<MethodInfo | undefined> {
    const text = documentAt(path)?.getText() ?? (await readSmall(path).catch(() => ''));
    if (!DEFINES_METHOD.test(text)) return undefined;
    const known = this.described.get(path);
    if (known?.text === text) return known.info;
    const id = methodFileId(path, homeFolder());
    const info = await this.parser.run('describeMethod', { reference: { path, text } }).then(
      (answer) => ({ ...answer.info, id, group: 'Your methods' }),
      () => undefined,
    );
    this.described.set(path, { text, info });
    return info;
  }
}

async function readSmall(path: string): Promise<string> {
  const uri = vscode.Uri.file(path);
  if ((await vscode.workspace.fs.stat(uri)).size > MAX_METHOD_FILE_BYTES) return '';
  return decodeText(await vscode.workspace.fs.readFile(uri), path);
}
