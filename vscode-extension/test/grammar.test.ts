import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar(scope) {
    const file = `syntaxes/${scope.replace("source.", "")}.tmLanguage.json`;
    return Promise.resolve(textmate.parseRawGrammar(readFileSync(file, "utf8"), file));
  },
});

/** Asserts the innermost scope of the first token with each of the given texts. */
async function check(source: string, expected: Record<string, string>, language = "qls") {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  const scopes = new Map<string, string | undefined>();
  let state = textmate.INITIAL;
  for (const line of source.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const token of tokens) {
      const text = line.slice(token.startIndex, token.endIndex);
      if (!scopes.has(text)) scopes.set(text, token.scopes.at(-1)?.replace(`.${language}`, ""));
    }
  }
  const actual = Object.keys(expected).map((text) => [text, scopes.get(text)]);
  assert.deepEqual(Object.fromEntries(actual), expected);
}

const LOCATION = "variable.other.constant.location";

test("a function, in both spellings", async () => {
  await check("[lx, ly]\ndef cx(c: qbit(lz), r: ref bool) { H(c) }", {
    lx: LOCATION,
    lz: LOCATION,
    def: "storage.type.function",
    cx: "entity.name.function",
    qbit: "support.type",
    ref: "support.type",
    H: "support.function",
  });
  await check("[l] f(q: qbit(l)) { if m then free(q) else g[l](q) }", {
    f: "entity.name.function",
    g: "entity.name.function",
    then: "keyword.control",
    free: "support.function",
  });
});

test("`import` is a keyword only before a library", async () => {
  await check("import std;", { import: "keyword.control.import", std: "entity.name.namespace" });
  await check('import "gates.qls";', { import: "keyword.control.import" });
  await check("import[l](std)", { import: "entity.name.function", std: "variable.other" });
});

test("bases are neither gates nor locations", () =>
  check("let m = meas[X,Z](a, b) via [l1] in", {
    meas: "support.function",
    X: "constant.language.basis",
    via: "keyword.other",
    l1: LOCATION,
    in: "storage.type",
  }));

test("the arch line", () =>
  check('arch "a//b.txt" with boundaries\narch grid(3, 2)', {
    arch: "keyword.other",
    '"a//b.txt"': "string.quoted.double",
    "with boundaries": "keyword.other",
    grid: "support.function",
    3: "constant.numeric",
  }));

test("a keyword inside a name is no keyword", () =>
  check("letter; ψif; 補助in; free_q; S; via", {
    letter: "variable.other",
    ψif: "variable.other",
    補助in: "variable.other",
    free_q: "variable.other",
    S: "variable.other",
    via: "variable.other",
  }));

test("`par` is a keyword only where it opens a block", async () => {
  await check("par { H(a) }", { par: "keyword.control" });
  await check("if par { H(a) }", { if: "keyword.control", par: "variable.other" });
  await check("while *par { H(a) }", { par: "variable.other" });
  await check("par(q)", { par: "entity.name.function" });
});

test("comments", () =>
  check("// let\n/*\nif\n*/ while", {
    "// let": "comment.line.double-slash",
    if: "comment.block",
    while: "keyword.control",
  }));

test("an open bracket does not colour the next line", () =>
  check("let m = measure[Z,\nif m { cx[l0,\nfree q", {
    if: "keyword.control",
    free: "support.function",
  }));

test("liblsqecc's instructions", () =>
  check(
    "DeclareLogicalQubitPatches 10,1\nInit 4 |+> 1:Z\n2 0:X,4:X",
    {
      DeclareLogicalQubitPatches: "keyword.other",
      10: "constant.numeric",
      Init: "support.function",
      "|+>": "constant.language.state",
      Z: "constant.language.basis",
      2: "support.function",
    },
    "lli",
  ));

test("operators, annotations, init[X] and Y", async () => {
  const operators = ["->", "!", "^", "&&", "||", "==", "!="];
  await check("def f() -> bool { !a ^ b && c || d == e != Y(q); init[X](l0) }", {
    ...Object.fromEntries(operators.map((text) => [text, "keyword.operator"])),
    bool: "support.type",
    Y: "support.function",
    X: "constant.language.basis",
    l0: LOCATION,
  });
  await check("measure[Y](q)", { Y: "constant.language.basis" });
});
