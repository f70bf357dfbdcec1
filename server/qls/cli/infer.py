"""`qls infer`"""

from __future__ import annotations

import argparse
from itertools import islice

from qls.cli.errors import EXIT_STATUS, CommandError
from qls.cli.inputs import add_arch_option, analyze_file, input_path, print_diagnostics
from qls.ir import commands
from qls.ir.serialization import Step, ser
from qls.reporting import effects
from qls.reporting.effects import EffectWriter
from qls.types.program import TypedProgram
from qls.types.signature import Signature

MAX_SERIALIZED = 1_000_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=input_path, metavar="FILE")
    add_arch_option(parser)
    help = "print the paper's ser(C), with no branches, loops or calls"
    parser.add_argument("--serialized", action="store_true", help=help)
    parser.epilog = "No graph is needed. Exit status: 0, or 1 for a syntax or type error."


def run(arguments: argparse.Namespace) -> int:
    analysis = analyze_file(arguments.file, arguments.arch)
    is_refused = any(obstacle.code != "no-arch" for obstacle in analysis.obstacles)
    if analysis.verdict == "error" or (is_refused and analysis.architecture is None):
        print_diagnostics(arguments.file, analysis)
        return EXIT_STATUS[analysis.verdict]
    program = analysis.program
    _print_functions(program)
    print(f"type: {program.locations.describe(program.type)}")
    if arguments.serialized:
        _print_serialized(program)
    else:
        text = EffectWriter(program.functions, None).text(program.commands, program.locations.name)
        print(f"commands: {text}")
    return 0


def _print_functions(program: TypedProgram) -> None:
    for statement in program.syntax.declarations:
        function = program.definitions.get(statement)
        if function is None or not isinstance(function.signature, Signature):
            continue
        name = function.definition.locations.name
        print(effects.signature_text(function.signature, name))
        notes = effects.signature_notes(function.signature, name, program.has_boundaries)
        for heading, items in notes.items():
            print(f"    {heading}: {', '.join(items)}")
        print(
            f"    effect: {EffectWriter(program.functions, None).text(function.commands, name)}\n"
        )


def _print_serialized(program: TypedProgram) -> None:
    steps = list(islice(ser(program.commands, program.functions), MAX_SERIALIZED + 1))
    if len(steps) > MAX_SERIALIZED:
        raise CommandError(f"ser(C) is longer than the limit of {MAX_SERIALIZED:,} commands")
    text = "; ".join(_step_text(step, program.locations.name) for step in steps)
    print(f"serialized: {text or effects.EMPTY}")


def _step_text(step: Step, name: effects.Namer) -> str:
    command, places = step.command, step.places

    def real_name(location: int) -> str:
        return name(location if places is None else places[location])

    if step.is_inverse and isinstance(command, commands.Alloc):
        return f"free({real_name(command.location)})"
    if step.is_inverse and isinstance(command, commands.Free):
        return f"alloc({real_name(command.location)})"
    return effects.command_text(command, real_name)
