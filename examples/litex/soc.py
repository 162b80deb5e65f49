"""Boots a VexRiscv with a hull core in LiteX's simulator, and runs firmware.c on it.

Usage: soc.py PACKAGE BUILD, where PACKAGE has the core `hull`, generated with --bus axi-lite.
"""

import importlib
import subprocess
import sys
from pathlib import Path
from typing import Any

from litex.build.sim.config import SimConfig
from litex.soc.integration.builder import Builder
from litex.soc.integration.common import get_mem_data
from litex.tools.litex_sim import SimSoC
from migen import Finish, If, Signal

HERE = Path(__file__).resolve().parent

# The firmware ends the simulation long before this, unless it hangs.
MOST_CYCLES = 5_000_000


class HullSoC(SimSoC):  # type: ignore[misc]
    def __init__(self, package: Path, build: Path) -> None:
        super().__init__(
            cpu_type="vexriscv",
            cpu_variant="lite",
            uart_name="sim",
            integrated_rom_size=0x10000,
            integrated_main_ram_size=0x8000,
            sim_debug=True,
        )
        self.drivers, self.firmware = package / "drivers", build / "firmware"
        sys.path.append(str(self.drivers))
        importlib.import_module("hull_litex").add_to_soc(self)

        self.add_constant("ROM_BOOT_ADDRESS", self.mem_map["main_ram"])
        for shortcut in "BIOS_NO_CRC", "BIOS_NO_DELAYS", "BIOS_NO_PROMPT", "MAIN_RAM_INIT":
            self.add_config(shortcut)

        cycles = Signal(32, name="cycles")
        self.sync += [cycles.eq(cycles + 1), If(cycles == MOST_CYCLES, Finish())]

    def init_mems(self, **_: Any) -> None:
        """LiteX calls this once the headers and libraries that the firmware needs are built."""
        self.firmware.mkdir(exist_ok=True)
        make = ["make", "-f", str(HERE / "Makefile"), f"DRIVERS={self.drivers}"]
        subprocess.run(make, cwd=self.firmware, check=True)
        image = get_mem_data(str(self.firmware / "firmware.bin"), endianness="little")
        self.main_ram.mem.init = image


def main() -> None:
    package, build = (Path(argument).resolve() for argument in sys.argv[1:])
    config = SimConfig()
    config.add_clocker("sys_clk", freq_hz=1_000_000)
    config.add_module("serial2console", "serial")
    builder = Builder(HullSoC(package, build), output_dir=build, bios_console="disable")
    builder.build(sim_config=config, interactive=False, opt_level="O0", jobs=1)


if __name__ == "__main__":
    main()
