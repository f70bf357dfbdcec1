import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";

import { isProgram } from "../languages";
import type { Position } from "../places";
import type { Server } from "../server";
import { LatticeCursor } from "./cursor";
import { savePicture } from "./page";
import type { FromPage, Move, ProgramView, Span, ToPage } from "./protocol";

/** The view at the cursor or at a time, or else from the present moment, changed or as it is. */
interface Wish {
  atCursor?: true;
  opening?: Opening;
  time?: number;
  move?: Move;
  calls?: number[];
  heat?: boolean;
  svg?: true;
}
/** The user has asked for the view, perhaps with a code lens. It need not stay at the cursor. */
type Opening = { lens?: Position };

const TYPING_PAUSE_MS = 120;

/**
 * Keeps a panel's picture in step with the editor.
 *
 * It asks one thing at a time, and only of a version that has been checked, so that pictures never
 * hold up diagnostics.
 */
export class LatticeSession {
  private readonly cursor = new LatticeCursor();
  private readonly subscriptions: vscode.Disposable[];
  private editor: vscode.TextEditor | undefined;
  private view: ProgramView | undefined;
  /** The calls to prefer when the cursor is in a function. Edits shift them. */
  private likelyCalls: number[] = [];
  /** The number of the chip that the page has; undefined while there is no page. */
  private chip: number | undefined;
  private wishes: Wish[] = [];
  private asking: vscode.CancellationTokenSource | undefined;
  private typing: NodeJS.Timeout | undefined;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
  ) {
    const { window, workspace } = vscode;
    this.subscriptions = [
      this.cursor,
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      panel.onDidChangeViewState(() => {
        if (!panel.visible) {
          this.chip = undefined; // VS Code discards a hidden page.
          this.cursor.mark(undefined, null);
        } else if (this.chip === undefined) {
          this.receive({ kind: "ready" });
        }
      }),
      window.onDidChangeActiveTextEditor((editor) => {
        if (editor && editor !== this.editor && isProgram(editor.document)) this.follow(editor);
      }),
      window.onDidChangeTextEditorSelection(({ textEditor, selections: [first] }) => {
        if (textEditor !== this.editor || !first || this.cursor.isOwnMove(first.active)) return;
        this.follow(textEditor);
      }),
      workspace.onDidChangeTextDocument((event) => this.edited(event)),
      workspace.onDidCloseTextDocument((document) => {
        if (document !== this.editor?.document) return;
        this.editor = this.view = undefined;
        this.refresh();
      }),
      server.onDidCheck(({ uri }) => {
        if (uri === this.editor?.document.uri.toString()) this.refresh();
      }),
      server.onDidChangeState(() => {
        this.chip &&= 0; // Each server numbers chips afresh.
        this.refresh();
      }),
    ];
    const editors = [window.activeTextEditor, ...window.visibleTextEditors];
    const editor = editors.find((each) => each && isProgram(each.document));
    if (editor) this.follow(editor);
  }

  follow(editor: vscode.TextEditor, opening?: Opening): void {
    if (editor.document !== this.editor?.document) {
      this.view = undefined;
      this.likelyCalls = [];
      this.asking?.cancel();
      this.panel.title = `Lattice: ${editor.document.uri.path.split("/").at(-1)}`;
    }
    this.editor = editor;
    this.wishes = [{ atCursor: true, opening }];
    void this.ask();
  }

  dispose(): void {
    this.chip = undefined;
    this.asking?.cancel();
    clearTimeout(this.typing);
    for (const each of this.subscriptions) each.dispose();
  }

  private receive(message: FromPage): void {
    if (message.kind === "ready") {
      this.chip = 0;
      this.refresh();
    } else if (message.kind === "allocation") {
      this.goToAllocation(message.location).catch((error) => this.server.log.warn(String(error)));
    } else if (message.kind === "time") {
      this.wishes = [{ time: message.time }];
    } else if (message.kind === "move") {
      this.wishes.push({ move: message.move });
    } else if (message.kind === "choose") {
      this.wishes.push({ calls: message.calls });
    } else if (message.kind === "heat") {
      this.wishes.push({ heat: message.heat });
    } else if (message.kind === "save") {
      this.wishes.push({ svg: true });
    }
    void this.ask();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document !== this.editor?.document || contentChanges.length === 0) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      const shifted = (at: number) =>
        at >= rangeOffset + rangeLength ? at + text.length - rangeLength : at;
      this.likelyCalls = this.likelyCalls.map(shifted);
    }
    this.asking?.cancel();
    this.wishes = [{ atCursor: true }];
    clearTimeout(this.typing);
    this.typing = setTimeout(() => {
      this.typing = undefined;
      void this.ask();
    }, TYPING_PAUSE_MS);
  }

  private refresh(): void {
    if (this.wishes.length === 0) this.wishes.push({});
    void this.ask();
  }

  private async ask(): Promise<void> {
    const { editor, server } = this;
    if (this.asking || this.typing || this.chip === undefined) return;
    if (!editor) return this.post({ notice: "Open a Q_LS program to see its chip." });
    if (server.problem) return this.post({ notice: `There is no picture: ${server.problem}.` });
    const { document } = editor;
    if (!server.client || server.status(document)?.version !== document.version) {
      if (!this.view) this.post({ notice: "Checking the program…" });
      return;
    }
    const wish = this.wishes.shift();
    if (!wish) return;
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    try {
      const params = this.params(editor, wish);
      const { client } = server;
      const view = await client.sendRequest<ProgramView | null>("qls/lattice", params, token);
      if (view && !token.isCancellationRequested) this.show(editor, view, wish);
    } catch (error) {
      // The check that made the server drop the request is followed by a new one.
      const isDropped =
        error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
      if (!isDropped && !token.isCancellationRequested) {
        this.post({ notice: `There is no picture: ${String(error)}` });
      }
    } finally {
      this.asking = undefined;
    }
    return this.ask();
  }

  private params(editor: vscode.TextEditor, wish: Wish): object {
    const { atCursor, opening, time, move, calls, heat, svg } = wish;
    const { view } = this;
    const isMoved = opening || move || calls || time !== undefined;
    const { line, character } = editor.selection.active;
    const from =
      atCursor || view?.version !== editor.document.version
        ? { position: { line, character }, calls: this.likelyCalls }
        : { offset: view.offset, calls: calls ?? view.calls };
    return {
      textDocument: { uri: editor.document.uri.toString() },
      ...from,
      opening,
      time,
      move,
      heat: heat ?? (!isMoved && (view?.isHeatMap ?? false)),
      svg,
      chip: this.chip,
    };
  }

  private show(editor: vscode.TextEditor, view: ProgramView, wish: Wish): void {
    this.view = view;
    this.likelyCalls = view.likelyCalls;
    if (this.chip === undefined) return;
    this.chip = view.chip?.number ?? this.chip;
    this.post({ view, isBehind: this.wishes.some(({ time }) => time !== undefined) });
    if (view.svg) void savePicture(editor.document.uri, view.svg);
    this.cursor.mark(editor.document, view.range);
    const userHasMoved = this.wishes[0]?.atCursor;
    const leadsCursor = wish.move || wish.time !== undefined || view.leadsCursor;
    if (leadsCursor && view.range && !userHasMoved) this.cursor.moveTo(editor, view.range);
  }

  private async goToAllocation(location: number): Promise<void> {
    const { editor, view } = this;
    if (!editor || view?.version !== editor.document.version) return;
    const { document, viewColumn } = editor;
    const { offset, calls } = view;
    const params = { textDocument: { uri: document.uri.toString() }, location, offset, calls };
    const span = await this.server.client?.sendRequest<Span | null>(
      "qls/latticeAllocation",
      params,
    );
    if (!span) return;
    this.cursor.moveTo(await vscode.window.showTextDocument(document, viewColumn), span);
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
