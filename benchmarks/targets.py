"""What the benchmarks share: the programs, the yardstick B, and a row of the table."""

import gzip
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

import quration
import styles
import workloads

LINES = 100_000


class Row(NamedTuple):
    """The target is met if `measured / reference` is at most `bound`."""

    work: str
    measured: float
    reference: float
    bound: float
    reference_name: str = "B"
    unit: str = "s"

    @property
    def is_met(self) -> bool:
        return self.measured / self.reference <= self.bound

    def __str__(self) -> str:
        is_short = self.unit == "s" and self.measured < 0.2
        amount = (
            f"{self.measured * 1000:.1f} ms" if is_short else f"{self.measured:,.2f} {self.unit}"
        )
        ratio, bound = self._ratio(self.measured / self.reference), self._ratio(self.bound)
        return (
            f"| {self.work} | {amount} | {ratio} | {bound} | {'met' if self.is_met else 'MISSED'} |"
        )

    def _ratio(self, value: float) -> str:
        if self.reference_name == "B":
            return f"B/{round(1 / value, 1 if value > 0.05 else None):g}"
        return f"{round(value, 2):g} {self.reference_name}"


class Workbench:
    """Writes each program once, and measures each yardstick once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._baselines: dict[str, float] = {}

    def program(self, name: str, size: int = LINES) -> Path:
        path = self._folder / f"{name}-{size}" / f"{name}.qls"
        return path if path.exists() else workloads.write(name, size, path.parent)

    def schedule(self, given: Path | None) -> Path:
        """The given one of Quration's, unpacked, or else one of ours that is as long."""
        path = self._folder / (given.name.removesuffix(".gz") if given else "schedule.json")
        data = given.read_bytes() if given else quration.schedule(266_000).encode()
        path.write_bytes(gzip.decompress(data) if given and given.suffix == ".gz" else data)
        return path

    def restyled(self, style: str) -> Path:
        flat = self.program("flat")
        path = flat.with_name(f"{style}.qls")
        path.write_text(styles.STYLES[style](flat.read_text()), encoding="utf-8")
        return path

    def baseline(self, name: str) -> float:
        if name not in self._baselines:
            command = [sys.executable, Path(__file__).with_name("baseline.py"), self.program(name)]
            self._baselines[name] = median(
                float(subprocess.check_output(command)) for _ in range(3)
            )
        return self._baselines[name]
