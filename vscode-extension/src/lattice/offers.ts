import * as vscode from "vscode";

import { programs } from "../languages";
import { editorAt } from "../places";

const TITLE = "Show on the lattice";
const SHOW_FAILURE = "qls.showFailure";
const CODES: unknown[] = ["unreachable-merge", "bad-route", "route-conflict", "no-free-cell"];

/** Offers the lattice view among the quick fixes of a failing merge. */
export function registerLatticeOffers(context: vscode.ExtensionContext): void {
  const { QuickFix } = vscode.CodeActionKind;
  const provider: vscode.CodeActionProvider = {
    provideCodeActions({ uri }, _, { diagnostics }) {
      const failure = diagnostics.find(
        ({ source, code }) =>
          source === "qls" && CODES.includes(typeof code === "object" ? code.value : code),
      );
      if (!failure) return [];
      const action = new vscode.CodeAction(TITLE, QuickFix);
      const place = [uri, failure.range.start];
      action.command = { title: TITLE, command: SHOW_FAILURE, arguments: place };
      return [action];
    },
  };
  const kinds = { providedCodeActionKinds: [QuickFix] };
  context.subscriptions.push(
    vscode.languages.registerCodeActionsProvider(programs(), provider, kinds),
    vscode.commands.registerCommand(SHOW_FAILURE, async (uri: vscode.Uri, at: vscode.Position) => {
      const editor = await editorAt(uri);
      if (editor) editor.selection = new vscode.Selection(at, at);
      await vscode.commands.executeCommand("qls.showLattice", uri);
    }),
  );
}
