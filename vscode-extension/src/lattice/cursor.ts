import * as vscode from "vscode";

import type { Span } from "./protocol";

/** What the lattice view does in the editor: outline the operation, and move the cursor. */
export class LatticeCursor {
  private readonly outline = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground"),
    outline: "1px dotted",
    outlineColor: new vscode.ThemeColor("focusBorder"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  /** Moves that were made here, and that the editor has yet to report. */
  private unreported: vscode.Position[] = [];

  mark(document: vscode.TextDocument | undefined, span: Span | null): void {
    const ranges = span ? [rangeOf(span)].filter((range) => !range.isEmpty) : [];
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.outline, editor.document === document ? ranges : []);
    }
  }

  moveTo(editor: vscode.TextEditor, span: Span): void {
    const { start } = rangeOf(span);
    const selection = new vscode.Selection(start, start);
    this.unreported.push(start);
    editor.selection = selection;
    editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  /** Whether the cursor got here by `moveTo`, so that the view need not follow it. */
  isOwnMove(cursor: vscode.Position): boolean {
    const index = this.unreported.findIndex((each) => each.isEqual(cursor));
    this.unreported = index < 0 ? [] : this.unreported.slice(index + 1);
    return index >= 0;
  }

  dispose(): void {
    this.outline.dispose();
  }
}

function rangeOf({ start, end }: Span): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
