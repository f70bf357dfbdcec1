"""Scans the list of instructions, one at a time, so that the whole is never a tree in memory.

A schedule of 250,000 instructions may have 500 that differ in more than their beat, their bits and
`raw`. For the layout that Quration writes, a pattern cuts those parts out and checks their syntax.
If the rest is, character for character, that of an earlier instruction, then so is its action.
Any other instruction goes to the JSON parser and is examined in full.
"""

from __future__ import annotations

import re
from array import array

from qls.arch.formats.json_values import Entries, Value, decode
from qls.base.effort import Checkpoint
from qls.formats.quration.instructions import ACTION_KEYS, read_action
from qls.schedule.model import Action, Schedule

_NUMBER = r"(?:[1-9][0-9]{0,14}+|0)"
_BITS = rf"\[((?:{_NUMBER}(?:,{_NUMBER})*+)?+)\]"
# No part can hide a key, which would override one that was cut out: that would need a quote.
_AS_WRITTEN = re.compile(
    r'\{"type":("[^"\\]*+","qtarget":[^"]*+)'
    rf'"ccreate":{_BITS},"cdepend":{_BITS},'
    r'"mtarget":([^"]*+)"etarget":\[\],"ehtarget":\[\],'
    rf'"condition":{_BITS},"ancilla":([^"]*+)'
    rf'"metadata":\{{"beat":({_NUMBER})(,"z":[0-9]++(?:,"pauli":[0-9]++)?+)\}},'
    r'"raw":"[ !#-\[\]-~]*+"'
    r'((?:,(?:"(?:basis_list|qubit_contacts|dir|prob|zx|dest)":[^"{}]*+'
    r'|"sampled_value":"\w*+",?)*+)?+)\},(?=\{)'
)
_BETWEEN_POLLS = 4096

# An instruction's index, the bits that it reads, and those that it writes.
BitUse = tuple[int, list[int], list[int]]


class Program:
    def __init__(self, text: str, schedule: Schedule, poll: Checkpoint) -> None:
        self.offsets = array("q")  # where each instruction starts
        self.bit_uses: list[BitUse] = []
        self._text = text
        self._schedule = schedule
        self._poll = poll
        self._by_text: dict[tuple[str, ...], Action] = {}
        self._by_value: dict[str, Action] = {}

    def scan(self, start: int) -> int:
        """Reads the list at `start`, and gives its end."""
        entries = Entries(self._text, start)
        for _, at in entries:
            self._poll()
            entries.end = self._parse(self._scan_repeats(at))
        return entries.end

    def _scan_repeats(self, at: int) -> int:
        """Gives the start of the first instruction that has to be parsed."""
        text, match, known = self._text, _AS_WRITTEN.match, self._by_text
        starts, actions, offsets = self._schedule.starts, self._schedule.actions, self.offsets
        for index in range(len(actions), len(actions) + _BETWEEN_POLLS):
            found = match(text, at)
            if found is None:
                break
            head, written, read, factories, condition, route, beat, side, tail = found.groups()
            action = known.get((head, factories, route, side, tail))
            if action is None:
                break
            offsets.append(at)
            starts.append(int(beat))
            actions.append(action)
            if written or read or condition:
                read = f"{read},{condition}" if read and condition else read or condition
                self.bit_uses.append((index, _numbers(read), _numbers(written)))
            at = found.end()
        return at

    def _parse(self, at: int) -> int:
        index = len(self.offsets)
        self.offsets.append(at)
        data, end = decode(self._text, at)
        instruction = Value(data, ("program", index))
        metadata = instruction["metadata"]
        # `repr` tells 1 from 1.0 and from true, which equality does not.
        key = repr([metadata.get("pauli").data, *[data.get(name, ...) for name in ACTION_KEYS]])
        action = self._by_value.get(key)
        if action is None:
            action = self._by_value[key] = read_action(instruction, self._schedule.chip)
        self._schedule.add(metadata["beat"].integer(), action)
        read = instruction["cdepend"].integers() + instruction["condition"].integers()
        written = instruction["ccreate"].integers()
        if read or written:
            self.bit_uses.append((index, read, written))
        found = _AS_WRITTEN.match(self._text, at)
        if found and found.end() == end + len(","):
            self._by_text[found.group(1, 4, 6, 8, 9)] = action
        return end


def _numbers(listed: str) -> list[int]:
    if "," in listed:
        return [int(number) for number in listed.split(",")]
    return [int(listed)] if listed else []
