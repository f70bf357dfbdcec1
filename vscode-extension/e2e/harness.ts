// Runs the built qls.vsix in real VS Code: code-server, seen through Chromium.
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

import { type Browser, chromium } from "playwright-core";

import { Editor, PATIENCE_MS, eventually } from "./editor";

export interface Options {
  /** The workspace's files, by relative path. */
  files: Record<string, string>;
  /** User settings. */
  settings?: Record<string, unknown>;
  /** Leaves the workspace in Restricted Mode. */
  untrusted?: boolean;
  /** The folder to open, if it is one inside `files`. */
  folder?: string;
  /** Other extensions to install, as .vsix files. */
  extensions?: string[];
  /** Takes every Python off the PATH. */
  withoutPython?: boolean;
}

/** A VS Code with a profile and a workspace of its own. Call `stop` when done. */
export class VSCode {
  private readonly home = fs.mkdtempSync(path.join(tmpdir(), "qls-")); // Short: it holds sockets.
  private readonly workspace = path.join(this.home, "project é");
  private process: ChildProcess | undefined;
  private browser: Browser | undefined;

  async start(options: Options): Promise<Editor> {
    const { files, settings, untrusted, folder = "" } = options;
    for (const [name, text] of Object.entries(files)) write(path.join(this.workspace, name), text);
    const userSettings = JSON.stringify({ ...DESKTOP_DEFAULTS, ...OFFLINE, ...settings });
    write(path.join(this.home, "data", "User", "settings.json"), userSettings);

    const url = await this.serve(untrusted ? [] : ["--disable-workspace-trust"], options);
    this.browser = await chromium.launch({ executablePath: findChromium() });
    const viewport = { width: 1200, height: 720 };
    const page = await this.browser.newPage({ viewport, deviceScaleFactor: 2 });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${url}?folder=${encodeURIComponent(path.join(this.workspace, folder))}`);
    if (untrusted) await page.getByRole("button", { name: /^No, I don't trust/ }).click();
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return new Editor(page, this.workspace);
  }

  /** What the extension has written to its output channel. */
  log(): string {
    const logs = path.join(this.home, "data", "logs");
    return fs
      .readdirSync(logs, { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith("Q_LS.log"))
      .map((file) => fs.readFileSync(path.join(logs, file), "utf8"))
      .join("");
  }

  /** The language servers that this VS Code has running. */
  async serverPids(): Promise<number[]> {
    const { stdout } = await promisify(execFile)("ps", ["-ww", "-eo", "pid,args"]);
    const isOurs = (line: string) => line.includes(this.home) && line.endsWith("launch.py lsp");
    return stdout
      .split("\n")
      .filter(isOurs)
      .map((line) => parseInt(line));
  }

  async stop(): Promise<void> {
    // What was last on the screen is the best clue to a failure.
    const [page] = this.browser?.contexts()[0]?.pages() ?? [];
    const name = `last-of-${path.basename(process.argv[1] ?? "", ".test.js")}`;
    await page?.screenshot({ path: `out/screenshots/${name}.png` }).catch(() => undefined);
    await this.browser?.close();
    if (this.process && this.kill()) await once(this.process, "exit");
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Ends code-server's process group, if it is still running. */
  private kill(): boolean {
    const { pid, exitCode, signalCode } = this.process ?? {};
    return !!pid && exitCode === null && signalCode === null && process.kill(-pid, "SIGKILL");
  }

  /** One folder, with links to the system's other programs. */
  private pathWithoutPython(): string {
    const folder = path.join(this.home, "bin");
    fs.mkdirSync(folder);
    for (const name of fs.readdirSync("/usr/bin").filter((name) => !name.startsWith("python"))) {
      fs.symlinkSync(path.join("/usr/bin", name), path.join(folder, name));
    }
    return folder;
  }

  private async serve(flags: string[], { extensions = [], withoutPython }: Options): Promise<string> {
    const installed = process.env.QLS_CODE_SERVER ?? path.join(homedir(), ".cache/qls/code-server");
    const entry = path.join(installed, "out", "node", "entry.js");
    if (!fs.existsSync(entry)) throw new Error(`run tools/install-vscode.sh ${installed} first`);
    if (!fs.existsSync("qls.vsix")) throw new Error("run `npm run package` first");
    const command = [
      entry,
      ...["--config", path.join(this.home, "config.yaml")],
      ...["--user-data-dir", path.join(this.home, "data")],
      ...["--extensions-dir", path.join(this.home, "extensions")],
    ];
    const folders = { XDG_DATA_HOME: this.home, XDG_CACHE_HOME: path.join(this.home, "cache") };
    // With VSCODE_CLI, it does not ask a login shell for another PATH.
    const programs = withoutPython && { VSCODE_CLI: "1", HOME: this.home, PATH: this.pathWithoutPython() };
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", ...folders, ...programs };
    const install = ["qls.vsix", ...extensions].map((vsix) => path.resolve(vsix));
    const installFlags = install.flatMap((vsix) => ["--install-extension", vsix]);
    await promisify(execFile)(process.execPath, [...command, ...installFlags], { env });

    const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    const serve = [
      ...command,
      "--auth",
      "none",
      "--bind-addr",
      "127.0.0.1:0",
      ...offline,
      ...flags,
    ];
    this.process = spawn(process.execPath, serve, { env, detached: true });
    process.once("exit", () => this.kill()); // An interrupted run never calls `stop`.
    let output = "";
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on("data", (data) => (output += String(data)));
    }
    return eventually(() => {
      const url = /listening on (http:\S+)/.exec(output)?.[1];
      if (!url) throw new Error(`code-server has not started:\n${output}`);
      return url;
    });
  }
}

// The tests run on default settings. This is the desktop's default; only the web's differs.
const DESKTOP_DEFAULTS = { "files.autoSave": "off" };
// Built-in extensions try to send telemetry in spite of `--disable-telemetry`.
const OFFLINE = { "telemetry.telemetryLevel": "off" };

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  if (!found) throw new Error("chromium is not on the PATH");
  return found;
}
