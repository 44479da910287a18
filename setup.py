"""Has make build the C library, and puts it in the Python package. pyproject.toml has the rest."""

import os
import re
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

BUILD = Path(os.environ.get("BUILD", "build"))


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        subprocess.run([os.environ.get("MAKE", "make"), f"-j{os.cpu_count()}", f"BUILD={BUILD}", "python"], check=True)
        package = Path("python" if self.editable_mode else self.build_lib, "strata")
        for library in (BUILD / "python" / "strata").glob("*.so"):
            self.copy_file(str(library), str(package))


class ForThisPlatform(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class ForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The library is loaded by ctypes, and knows nothing of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall(r'STRATA_VERSION "(.*)"', Path("include/strata/base.h").read_text())[0],
    distclass=ForThisPlatform,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": ForAnyPython},
)
