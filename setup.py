"""Compiles each module that has a .pxd file beside it. The same source also runs uncompiled."""

import os
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler.Errors import CompileError
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

SOURCE = Path("server")
OLDEST_PYTHON = "0x030B0000"
# The C types are in the .pxd files; the annotations are for mypy. Bounds stay checked.
DIRECTIVES = {"language_level": 3, "annotation_typing": False, "infer_types": True}


class CompileAllOrNothing(build_ext):
    """Compiled modules share C structures, so one that is missing would break the others."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def run(self) -> None:
        if self.editable_mode:
            self.extensions = []  # A compiled module would hide edits to its source.
            return
        try:
            super().run()
        except (BaseError, CCompilerError, CompileError) as error:
            self.warn(f"qls will use its pure Python kernel, since compiling failed: {error}")
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []

    def build_extensions(self) -> None:
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            include_path=[str(SOURCE)],
            compiler_directives=DIRECTIVES,
        )
        for extension, result in zip(self.extensions, translated, strict=True):
            extension.sources = result.sources
            if self.compiler.compiler_type == "unix":
                extension.extra_compile_args = ["-O2", "-g0"]
        super().build_extensions()


def kernel() -> list[Extension]:
    if os.environ.get("QLS_PURE_PYTHON"):
        return []
    # On the stable ABI the kernel is slower, but one binary serves every version of Python.
    is_stable = bool(os.environ.get("QLS_STABLE_ABI"))
    modules = [path.with_suffix("") for path in sorted(SOURCE.rglob("*.pxd"))]
    return [
        Extension(
            ".".join(module.relative_to(SOURCE).parts),
            [f"{module.as_posix()}.py"],
            define_macros=[("Py_LIMITED_API", OLDEST_PYTHON)] if is_stable else [],
            py_limited_api=is_stable,
        )
        for module in modules
    ]


setup(
    packages=[*find_packages(str(SOURCE)), "qls.grammar"],
    ext_modules=kernel(),
    cmdclass={"build_ext": CompileAllOrNothing},
)
