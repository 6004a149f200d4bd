import * as vscode from 'vscode';
import type { HostMessage, WebviewMessage } from '../../protocol/panel.js';
import { fromWire, toWire } from '../../protocol/wire.js';
import { PANEL_TYPE } from '../commandIds.js';
import { pageHtml } from './page.js';

export interface PanelListener {
  received(message: WebviewMessage): void;
  /** The page is gone until it says `ready` again. */
  hidden(): void;
  closed(): void;
}

/** The one webview. It keeps nothing: a page that says `ready` is told everything again. */
export class Panel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;

  constructor(
    private readonly root: vscode.Uri,
    private readonly listener: PanelListener,
  ) {}

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  reveal(takeFocus: boolean = false): void {
    if (this.panel) this.panel.reveal(undefined, !takeFocus);
    else this.adopt(this.create(takeFocus));
  }

  post(message: HostMessage): void {
    void this.panel?.webview.postMessage(toWire(message));
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(takeFocus: boolean): vscode.WebviewPanel {
    return vscode.window.createWebviewPanel(
      PANEL_TYPE,
      'CG Lab',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: !takeFocus },
      this.options,
    );
  }

  private get options(): vscode.WebviewOptions {
    return { enableScripts: true, localResourceRoots: [vscode.Uri.joinPath(this.root, 'dist')] };
  }

  /** Fills a new panel, or one from before a reload. There is only ever one. */
  adopt(panel: vscode.WebviewPanel): void {
    if (this.panel) return void panel.dispose();
    this.panel = panel;
    const dist = vscode.Uri.joinPath(this.root, 'dist');
    const { webview } = panel;
    // An update of the extension moves its files.
    webview.options = this.options;
    const address = (name: string): string =>
      webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
    panel.iconPath = vscode.Uri.joinPath(this.root, 'media', 'icon.png');
    webview.onDidReceiveMessage((message) => this.listener.received(fromWire(message)));
    webview.html = pageHtml({
      script: address('webview.js'),
      styles: address('webview.css'),
      origin: webview.cspSource,
    });
    panel.onDidChangeViewState(() => {
      if (!panel.visible) this.listener.hidden();
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.listener.closed();
    });
  }
}
