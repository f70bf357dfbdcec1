import * as path from "node:path";
import process from "node:process";

/** The Python that builds the bundled server, and that the tests run programs with. */
export function chosenPython() {
  const python = process.env.PYTHON || (process.platform === "win32" ? "python" : "python3");
  // npm has changed to the extension's folder, but a relative path starts where the user is.
  return /[\\/]/.test(python) ? path.resolve(process.env.INIT_CWD ?? ".", python) : python;
}
