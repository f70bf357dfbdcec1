import * as vscode from "vscode";

/** The panel with the last run's histogram. It runs no script and loads nothing. */
export class HistogramPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;

  /** `html` is what `qls run --format html` printed. */
  show(name: string, html: string): void {
    if (!this.panel) {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const options = { localResourceRoots: [] };
      this.panel = vscode.window.createWebviewPanel("qls.histogram", "", place, options);
      this.panel.onDidDispose(() => (this.panel = undefined));
    }
    this.panel.title = `Run: ${name}`;
    this.panel.webview.html = `${HEAD}${html}`;
    this.panel.reveal(undefined, true);
  }

  dispose(): void {
    this.panel?.dispose();
  }
}

const HEAD = `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
  table { margin: 1em 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
  tr:first-child { border-bottom: 1px solid var(--vscode-panel-border) }
</style>`;
