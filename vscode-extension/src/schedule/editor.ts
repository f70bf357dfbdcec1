import * as vscode from "vscode";

import { loadPage } from "../lattice/page";
import type { Server } from "../server";
import { isSchedule } from "./recognise";
import { ScheduleSession } from "./session";

const VIEW_TYPE = "qls.schedule";
// A line of JSON this long is of no use in a text editor.
const LARGEST_TEXT_BYTES = 10 * 2 ** 20;
// "Reopen Editor With…" closes one editor and opens the other within this time.
const REOPENING_MS = 2000;
// A text editor that opens at a place has its selection within this time.
const SELECTING_MS = 700;

/**
 * The lattice view as a read-only editor of schedules.
 *
 * VS Code chooses editors by a file's name, and a schedule is named like any other JSON. So a text
 * editor that opens on one is replaced.
 */
export function registerScheduleEditor(context: vscode.ExtensionContext, server: Server): void {
  const { tabGroups } = vscode.window;
  const sessions = new Map<string, ScheduleSession>();
  let lastClosed = { uri: "", time: 0 };
  const report = (error: unknown) => server.log.warn(String(error));

  async function replace(tab: vscode.Tab): Promise<void> {
    if (!(tab.input instanceof vscode.TabInputText) || tab.isDirty) return;
    const { uri } = tab.input;
    if (!(await isSchedule(uri))) return;
    const key = uri.toString();
    const column = tab.group.viewColumn;
    if (sessions.has(key) && (await isTextWanted(uri))) return;
    if (lastClosed.uri === key && Date.now() - lastClosed.time < REOPENING_MS) return;
    const viewColumn = sessions.get(key)?.panel.viewColumn ?? column;
    await vscode.commands.executeCommand("vscode.openWith", uri, VIEW_TYPE, viewColumn);
    const texts = tabGroups.all
      .flatMap(({ tabs }) => tabs)
      .filter(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === key);
    await tabGroups.close(texts.filter(({ isDirty }) => !isDirty));
  }

  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose() {} }),
    resolveCustomEditor({ uri }, panel) {
      const session = new ScheduleSession(uri, panel, server);
      sessions.set(uri.toString(), session);
      panel.onDidDispose(() => {
        session.dispose();
        sessions.delete(uri.toString());
        lastClosed = { uri: uri.toString(), time: Date.now() };
      });
      server.need();
      return loadPage(context, panel, "schedule");
    },
  };
  // The page is kept while it is hidden, since Problems follows the file through it.
  const options = { webviewOptions: { retainContextWhenHidden: true } };
  context.subscriptions.push(
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, options),
    tabGroups.onDidChangeTabs(({ opened }) => {
      for (const tab of opened) replace(tab).catch(report);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections: [first] }) => {
      if (first) sessions.get(textEditor.document.uri.toString())?.showFaultAt(first.start);
    }),
  );
  const { activeTab } = tabGroups.activeTabGroup;
  if (activeTab) replace(activeTab).catch(report);
}

/** A click in Problems opens the text at an instruction. One in the explorer means the view. */
async function isTextWanted(uri: vscode.Uri): Promise<boolean> {
  if ((await vscode.workspace.fs.stat(uri)).size > LARGEST_TEXT_BYTES) return false;
  await new Promise((resolve) => setTimeout(resolve, SELECTING_MS));
  return vscode.window.visibleTextEditors.some(
    ({ document, selection }) =>
      document.uri.toString() === uri.toString() && document.offsetAt(selection.end) > 0,
  );
}
