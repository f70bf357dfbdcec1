import * as vscode from "vscode";

import { savePicture } from "../lattice/page";
import type { FromPage, Move, ScheduleView, ToPage } from "../lattice/protocol";
import type { Server } from "../server";

/** A change to what is on show. With none, the view stays where it is. */
type Wish = { time?: number; layer?: number; move?: Move; heat?: boolean; svg?: true };

/** Keeps a panel's picture, and Problems, in step with a schedule on disk. */
export class ScheduleSession {
  private readonly problems = vscode.languages.createDiagnosticCollection("qls");
  private readonly subscriptions: vscode.Disposable[];
  private view: ScheduleView | undefined;
  /** The number of the chip that the page has; undefined while there is no page. */
  private chip: number | undefined;
  private wishes: Wish[] = [];
  private asking: vscode.CancellationTokenSource | undefined;

  constructor(
    readonly uri: vscode.Uri,
    readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
  ) {
    const folder = new vscode.RelativePattern(vscode.Uri.joinPath(uri, ".."), "*");
    const watcher = vscode.workspace.createFileSystemWatcher(folder);
    const changed = (file: vscode.Uri) => file.toString() === uri.toString() && this.wish({});
    this.subscriptions = [
      this.problems,
      watcher,
      watcher.onDidChange(changed),
      watcher.onDidCreate(changed),
      watcher.onDidDelete(changed),
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      server.onDidChangeState(() => {
        this.chip &&= 0; // Each server numbers chips afresh.
        // The client says that it is running just before it tells the server `initialized`.
        setTimeout(() => this.wish({}));
      }),
    ];
  }

  /** Shows the fault that Problems has at this place of the file, if there is one. */
  showFaultAt(position: vscode.Position): void {
    const index = this.problems.get(this.uri)?.findIndex(({ range }) => range.contains(position));
    const place = this.view?.places[index ?? -1];
    if (place) this.wish(place);
  }

  dispose(): void {
    this.chip = undefined;
    this.asking?.cancel();
    for (const each of this.subscriptions) each.dispose();
    const textDocument = { uri: this.uri.toString() };
    this.server.client
      ?.sendRequest("qls/closeSchedule", { textDocument })
      .catch((error) => this.server.log.warn(String(error)));
  }

  private receive(message: FromPage): void {
    if (message.kind === "ready") {
      this.chip = 0;
      this.wish({});
    } else if (message.kind === "time") {
      this.wishes = this.wishes.filter(({ time }) => time === undefined);
      this.wish({ time: message.time });
    } else if (message.kind === "move") {
      this.wish({ move: message.move });
    } else if (message.kind === "layer") {
      this.wish({ layer: message.layer });
    } else if (message.kind === "heat") {
      this.wish({ heat: message.heat });
    } else if (message.kind === "save") {
      this.wish({ svg: true });
    }
  }

  private wish(wish: Wish): void {
    this.wishes.push(wish);
    void this.ask();
  }

  private async ask(): Promise<void> {
    const { client, problem } = this.server;
    if (this.asking || this.chip === undefined || this.wishes.length === 0) return;
    if (problem) return this.post({ notice: `There is no picture: ${problem}.` });
    if (!this.view) this.post({ notice: "Checking the schedule…" });
    const wish = client && this.wishes.shift();
    if (!wish) return;
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    try {
      const view = await client.sendRequest<ScheduleView>("qls/schedule", this.params(wish), token);
      if (token.isCancellationRequested) return;
      const found = await client.protocol2CodeConverter.asDiagnostics(view.diagnostics);
      if (view.stamp !== this.view?.stamp) this.problems.set(this.uri, found);
      this.show(view);
    } catch (error) {
      if (token.isCancellationRequested) return;
      this.problems.clear();
      this.view = undefined;
      this.post({ notice: `There is no picture: ${(error as Error).message}` });
    } finally {
      this.asking = undefined;
    }
    return this.ask();
  }

  private params(wish: Wish): object {
    const { view } = this;
    const isMoved = wish.time !== undefined || wish.move !== undefined;
    return {
      textDocument: { uri: this.uri.toString() },
      time: view?.picture.isBlank ? undefined : view?.timeline.time,
      layer: view?.layers.findIndex(({ chosen }) => chosen),
      heat: !isMoved && (view?.isHeatMap ?? false),
      chip: this.chip,
      ...wish,
    };
  }

  private show(view: ScheduleView): void {
    this.view = view;
    this.chip = view.chip?.number ?? this.chip;
    this.post({ view, isBehind: this.wishes.some(({ time }) => time !== undefined) });
    if (view.svg) void savePicture(this.uri, view.svg);
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
