"""Imports a file as `qls import` does, short of formatting it."""

from qls.api.reading import read_input
from qls.arch.resolve import ArchResolver
from qls.formats.interface import ImportRequest


def import_file(path, arch=None, output=None):
    file = read_input(path)
    return file.format.translate(ImportRequest(file, ArchResolver(path, arch), {}, output)).program
