"""Unfolds code into one straight line of allocations, frees and merges on real locations."""

from __future__ import annotations

from collections.abc import Callable

from qls.arch.adjacency import filled
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.solve.code import ALLOC, CALL, FREE, MERGE, THEN, Code
from qls.ir.sides import ANY_SIDES, AS_GIVEN

_SMALL_BODY = 64
# Occupancies of graphs up to this size are recognised when they come round again.
_RECOGNISED_LOCATIONS = 4096
_RECOGNISED_OCCUPANCIES = 10_000


class Callee:
    def __init__(self, code: Code, leaves_occupied: list[bool]) -> None:
        self.code = code
        self.leaves_occupied = leaves_occupied


class Frame:
    """One visit to a function. Frame 0 is the main expression."""

    __slots__ = ("call_position", "callee", "locations", "number", "parent", "sides")

    def __init__(
        self,
        number: int,
        callee: Callee,
        parent: Frame | None,
        call_position: int,
        locations: list[int],
        sides: list[int],
    ) -> None:
        self.number = number
        self.callee = callee
        self.parent = parent
        self.call_position = call_position  # in the parent's code
        self.locations = locations
        self.sides = sides


class Timeline:
    """`steps` holds ALLOC, FREE and MERGE records, laid out as in `code`. Under the first two words
    of each, `origins` has the frame and the position of the command that caused it.

    A function is visited once for each exact (locations, sides, occupancy). A signature fixes the
    occupancy after a call, so a repeat, and with it any recursion, is skipped.
    """

    def __init__(self, main: Code, callees: list[Callee | None], size: int, budget: int) -> None:
        self.steps = Buffer(main.words.length)
        self.origins = Buffer(main.words.length)
        self.frames = [Frame(0, Callee(main, []), None, 0, [], [])]
        # Calls in the main expression that were skipped, by the number of the frame they repeat.
        self.repeats: dict[int, list[int]] = {}
        self.stopped_at = -1  # the call in the main code at which the budget ran out
        self._callees = callees
        self._budget = budget
        self._holder_frames = filled(size, -1)
        self._holder_positions = filled(size)
        self._undo = Buffer(0)
        self._open_branches = Buffer(0)
        self._occupied_at_last_call = bytearray(size)
        self._touched = Buffer(0)
        self._occupancy_number = 0
        self._occupancy_count = 0
        self._occupancy_numbers: dict[bytes, int] = {}
        self._outer_visits: dict[bytes, int] = {}
        self._inner_visits: set[bytes] = set()
        self._outer_locations: list[int] = []
        self._key = Buffer(0)

    def unfold(self, poll: Callable[[float], None] | None) -> None:
        frame = self.frames[0]
        position = 0
        while self.stopped_at < 0:
            position = self._run(frame, position)
            if position < frame.callee.code.words.length:
                entered = self._enter(frame, position)
                if entered is None:
                    position = self._leave(frame, position)
                else:
                    frame, position = entered, 0
                    if poll is not None and frame.number % 4096 == 0:
                        poll(0.0)
            elif frame.parent is None:
                return
            else:
                position = frame.call_position
                frame = frame.parent
                position = self._leave(frame, position)

    def _run(self, frame: Frame, position: int) -> int:
        """Goes on to the next call, or to the end."""
        words = frame.callee.code.words
        while position < words.length:
            operation = words.items[position]
            if operation == CALL:
                break
            if operation == MERGE:
                position = self._merge(frame, position)
                continue
            if operation == ALLOC:
                self._hold(_real(frame, words.items[position + 1]), frame.number, position)
            elif operation == FREE:
                self._hold(_real(frame, words.items[position + 1]), -1, 0)
            elif operation == THEN:
                self._open_branches.push(self._undo.length)
            else:
                self._undo_to(self._open_branches.pop())
            position += 2
        return position

    def _merge(self, frame: Frame, position: int) -> int:
        words = frame.callee.code.words
        count, via_count = words.items[position + 1], words.items[position + 2]
        first = position + 3
        end = first + 2 * count + max(via_count, 0)
        self._record(MERGE, frame.number)
        self._record(count, position)
        self._record(via_count, 0)
        for index in range(first, first + count):
            self._record(_real(frame, words.items[index]), 0)
        for index in range(first, first + count):
            self._record(_real_sides(frame, words.items[index], words.items[index + count]), 0)
        for index in range(first + 2 * count, end):
            self._record(_real(frame, words.items[index]), 0)
        return end

    def _enter(self, frame: Frame, position: int) -> Frame | None:
        """The frame for the call at `position`, or None if it was visited before."""
        words = frame.callee.code.words
        count, function = words.items[position + 1], words.items[position + 2]
        callee = self._callees[function]
        assert callee is not None
        self._key.length = 0
        self._key.push(function)
        for index in range(position + 3, position + 3 + count):
            location = _real(frame, words.items[index])
            side = _real_sides(frame, words.items[index], words.items[index + count])
            self._key.push(location * 8 + side)
        if frame.parent is None:
            if not self._is_new_outer_call(position):
                return None
        elif not self._is_new_inner_call(callee):
            return None
        # A key costs memory, so it is paid for like commands.
        self._budget -= callee.code.command_count + 1 + self._key.length // 16
        if self._budget < 0:
            self._stop(frame, position)
            return None
        locations, sides = [], []
        for index in range(1, count + 1):
            locations.append(self._key.items[index] // 8)
            sides.append(self._key.items[index] % 8)
        if frame.parent is None:
            self._outer_locations = locations
        entered = Frame(len(self.frames), callee, frame, position, locations, sides)
        self.frames.append(entered)
        return entered

    def _is_new_outer_call(self, position: int) -> bool:
        self._key.push(self._number_occupancy())
        first = self._outer_visits.setdefault(self._key.to_bytes(), len(self.frames))
        if first != len(self.frames):
            self.repeats.setdefault(first, []).append(position)
            return False
        if self._inner_visits:
            self._inner_visits = set()
        return True

    def _is_new_inner_call(self, callee: Callee) -> bool:
        if not callee.code.has_calls and callee.code.command_count <= _SMALL_BODY:
            return True  # Visiting it again is cheaper than recognising it.
        # Within one outer call, only that call's locations can change.
        bits = 1
        for location in self._outer_locations:
            bits = 2 * bits + (self._holder_frames[location] >= 0)
            if bits >= 1 << 30:
                self._key.push(bits)
                bits = 1
        self._key.push(bits)
        key = self._key.to_bytes()
        if key in self._inner_visits:
            return False
        self._inner_visits.add(key)
        return True

    def _number_occupancy(self) -> int:
        """Equal numbers mean equal occupancies. The converse may fail, which only costs time."""
        occupied = self._occupied_at_last_call
        has_changed = False
        while self._touched.length:
            location = self._touched.pop()
            if occupied[location] != (self._holder_frames[location] >= 0):
                occupied[location] ^= 1
                has_changed = True
        if has_changed:
            self._occupancy_count += 1
            self._occupancy_number = self._occupancy_count
            if len(occupied) <= _RECOGNISED_LOCATIONS:
                numbers = self._occupancy_numbers
                if len(numbers) > _RECOGNISED_OCCUPANCIES:
                    numbers.clear()
                self._occupancy_number = numbers.setdefault(bytes(occupied), self._occupancy_count)
        return self._occupancy_number

    def _leave(self, frame: Frame, position: int) -> int:
        """Sets the occupancy that the call's signature promises, and gives the next position."""
        words = frame.callee.code.words
        count = words.items[position + 1]
        callee = self._callees[words.items[position + 2]]
        assert callee is not None
        for index in range(count):
            location = _real(frame, words.items[position + 3 + index])
            if not callee.leaves_occupied[index]:
                self._hold(location, -1, 0)
            elif self._holder_frames[location] < 0:
                self._hold(location, frame.number, position)
        return position + 3 + 2 * count

    def _stop(self, frame: Frame, position: int) -> None:
        while frame.parent is not None:
            position = frame.call_position
            frame = frame.parent
        self.stopped_at = position

    def _hold(self, location: int, frame_number: int, position: int) -> None:
        """Gives the location to the qubit that this command made. Frame -1 frees it."""
        if frame_number < 0 and self._holder_frames[location] < 0:
            return
        if self._open_branches.length:
            self._undo.push(location)
            self._undo.push(self._holder_frames[location])
            self._undo.push(self._holder_positions[location])
        self._set_holder(location, frame_number, position)

    def _undo_to(self, length: int) -> None:
        while self._undo.length > length:
            position = self._undo.pop()
            frame_number = self._undo.pop()
            self._set_holder(self._undo.pop(), frame_number, position)

    def _set_holder(self, location: int, frame_number: int, position: int) -> None:
        self._holder_frames[location] = frame_number
        self._holder_positions[location] = position
        self._touched.push(location)
        self._record(FREE if frame_number < 0 else ALLOC, frame_number)
        self._record(location, position)

    def _record(self, word: int, origin: int) -> None:
        self.steps.push(word)
        self.origins.push(origin)


def _real(frame: Frame, location: int) -> int:
    return location if frame.number == 0 else frame.locations[location]


def _real_sides(frame: Frame, location: int, sides: int) -> int:
    if sides >= AS_GIVEN and sides < ANY_SIDES:
        sides = frame.sides[location] ^ (sides & 1)
    return min(sides, ANY_SIDES)
