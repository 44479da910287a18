"""The package's picture of the C structures, against the compiler's."""

import ctypes
import os
import shlex
import subprocess
from pathlib import Path
from typing import Any

import strata
from strata import _structures

ROOT = Path(__file__).parents[2]
HEADERS = ("python/native/native.h", "strata/dct.h", "strata/external.h")
OWN_NAMES = {"Cut", "NativeScaling", "RateCurve", "BdResult"}
GROWING = {"StreamInfo", "LayerFrame", "Damage", "Packet", "BaseSetup", "BaseSource"}


def assertions(name: str, structure: Any) -> list[str]:
    c_name = name if name in OWN_NAMES else f"Strata{name}"
    found = [f"sizeof({c_name}) {'>=' if name in GROWING else '=='} {ctypes.sizeof(structure)}"]
    for member, _ in structure._fields_:
        place = getattr(structure, member)
        found.append(f"offsetof({c_name}, {member}) == {place.offset}")
        found.append(f"sizeof(({c_name}){{0}}.{member}) == {place.size}")
    return found


def test_every_member_lies_where_the_headers_put_it() -> None:
    claims = [claim for name, value in vars(_structures).items() if hasattr(value, "_fields_")
              for claim in assertions(name, value)]
    claims += [f"STRATA_MODE_{mode.name} == {mode.value}" for mode in strata.Mode]
    claims += [f"STRATA_BASIS_{basis.name} == {basis.value}" for basis in strata.Basis]
    source = "".join(f'#include "{header}"\n' for header in HEADERS)
    source += "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims)
    compiler = shlex.split(os.environ.get("TEST_CC", "cc"))
    subprocess.run([*compiler, "-fsyntax-only", "-I.", "-Iinclude", "-xc", "-"],
                   cwd=ROOT, input=source.encode(), check=True)
    assert len(claims) > 300
