import * as vscode from "vscode";

import { PROGRAMS } from "./languages";

const TITLE = "Show on the lattice";
const CODES: unknown[] = ["unreachable-merge", "bad-route", "no-free-cell"];

/** Offers the lattice view at a failing merge: in its hover, and after its quick fixes. */
export function registerLatticeOffers(context: vscode.ExtensionContext): void {
  const { languages, CodeActionKind } = vscode;
  context.subscriptions.push(
    languages.registerHoverProvider(PROGRAMS, {
      provideHover(document, position) {
        const here = languages
          .getDiagnostics(document.uri)
          .filter(({ range }) => range.contains(position));
        const place = failingPlace(document, here);
        if (!place) return undefined;
        // A parenthesis in a file's name would end the link.
        const query = encodeURIComponent(JSON.stringify(place)).replace(/[()]/g, escapeCharacter);
        const link = new vscode.MarkdownString(`[${TITLE}](command:qls.showLattice?${query})`);
        link.isTrusted = { enabledCommands: ["qls.showLattice"] };
        return new vscode.Hover(link);
      },
    }),
    languages.registerCodeActionsProvider(
      PROGRAMS,
      {
        provideCodeActions(document, _, { diagnostics }) {
          const place = failingPlace(document, diagnostics);
          if (!place) return [];
          const action = new vscode.CodeAction(TITLE, CodeActionKind.QuickFix);
          action.command = { title: TITLE, command: "qls.showLattice", arguments: place };
          return [action];
        },
      },
      { providedCodeActionKinds: [CodeActionKind.QuickFix] },
    ),
  );
}

function failingPlace(document: vscode.TextDocument, diagnostics: readonly vscode.Diagnostic[]) {
  const start = diagnostics.find(({ source, code }) => source === "qls" && CODES.includes(code))
    ?.range.start;
  return start && [document.uri.toString(), { line: start.line, character: start.character }];
}

function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`;
}
