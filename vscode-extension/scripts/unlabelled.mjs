// The bundled libraries that come with no licence file: name, SPDX licence and copyright.

/** Pyodide's binary is built from these. Read its release notes for others when it is updated. */
export const IN_PYODIDE = [
  ["Pyodide and hiwire", "MPL-2.0", "the Pyodide contributors. Source: github.com/pyodide"],
  ["CPython", "Python-2.0.1", "2001 Python Software Foundation"],
  ["Emscripten", "MIT", "2010-2014 Emscripten authors"],
  ["musl", "MIT", "2005-2020 Rich Felker, et al."],
  ["LLVM's runtime libraries", "Apache-2.0", "the LLVM contributors, with the LLVM exception"],
  ["error-stack-parser and stackframe", "MIT", "2017 Eric Wendelin and other contributors"],
  ["bzip2", "bzip2-1.0.6", "1996-2010 Julian R Seward"],
  ["Expat", "MIT", "1998-2000 Thai Open Source Software Center Ltd, Clark Cooper, the maintainers"],
  ["HACL*", "MIT", "2016-2022 INRIA, CMU, Microsoft Corporation and the HACL* contributors"],
  ["libffi", "MIT", "1996-2024 Anthony Green, Red Hat, Inc and others"],
  ["liblzma", "0BSD", "the XZ Utils authors and contributors"],
  ["MiniLZ4", "MIT", "2012 Pierre Curto"],
  ["mpdecimal", "BSD-2-Clause", "2008-2020 Stefan Krah"],
  ["SQLite", "blessing", "disclaimed by its authors"],
  ["zlib", "Zlib", "1995-2024 Jean-loup Gailly and Mark Adler"],
  ["Zstandard", "BSD-3-Clause", "Meta Platforms, Inc. and affiliates"],
];

export const WHEELS = {
  antlr4_python3_runtime: ["BSD-3-Clause", "2012-2017 The ANTLR Project"],
};
