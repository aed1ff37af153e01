"""Where each set of data is published, and how its files become arrays."""

import io
import math
import re
import tarfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import numpy as np

from paperabc.problems.data.dataset import Arrays, shapes

HOST = "https://raw.githubusercontent.com"


@dataclass(frozen=True)
class DataSource:
    path: str  # within a data folder
    repository: str  # with its commit
    file: str
    sha256: str  # of that file
    digest: str  # of the arrays made from it

    @property
    def url(self) -> str:
        return f"{HOST}/{self.repository}/{quote(self.file)}"


_CURVES = "litengmu/PV_Parameter/3694094cd94edf906151f5b26bc39a97178e352b"
SOURCES = {
    "cec2005": DataSource(
        "cec/cec2005.npz",
        "P-N-Suganthan/CEC2005/39f68099a10a9324e596ceb943deb1da26515d08",
        "C-Unix-linux-14-Mar-05.tar.bz2",
        "db1efb60a7ac99f5f6ba563a6e3c2faa176ccaacc2f016b860cb766b73f8225c",
        "b92d2d53a3f24bded5c490fc",
    ),
    "cec2014": DataSource(
        "cec/cec2014.npz",
        "P-N-Suganthan/CEC2014/98488087d590c29aaded9978ccfe2a356d10dd63",
        "cec14-c-code.zip",
        "1a210560398ca7a50be6adf1e5e90602222519ef23b6e31aba8847e109761876",
        "86fdde2e3e4cb1f683d24a7d",
    ),
    "cec2015": DataSource(
        "cec/cec2015.npz",
        "P-N-Suganthan/CEC2015-Learning-Based/244ce94f90a407fb928730d64734c3385670560c",
        "cec15-c-code.zip",
        "cc982e02b5804df0fe2cef3230680f29a2ae6338c904c61306212321ac8d62e1",
        "1fea8ee9c1ad7c022466992e",
    ),
    "cec2017": DataSource(
        "cec/cec2017.npz",
        "P-N-Suganthan/CEC2017-BoundContrained/2c54cad22f015e803edb09ea86d4c961f5bab644",
        "CEC17_fast_pow-C++.zip",
        "51e7f55dc5cddf263ec128771dee1db6a2d0e2816b3d650160eb51960f269a1e",
        "d14f2208fd582c912d3b38ac",
    ),
    "cec2022": DataSource(
        "cec/cec2022.npz",
        "P-N-Suganthan/2022-SO-BO/de20505283b76ec6bf17a2e8fc6052e655830691",
        "CEC2022.zip",
        "dd46b9efcfe79253c1dc0cb0f09c7f0ed0e24d5eb235ee14ca09be29f7def626",
        "e5110ba1d43ce018df6ee82c",
    ),
    "pvm752": DataSource(
        "pv/pvm752.csv",
        _CURVES,
        "PVM752 GaAs solar cell(SDM).txt",
        "fa344f862864da4743052d7240554db07a824bf3335140572cfc32891cfbdcca",
        "23953268f0badb3105eeb88e",
    ),
    "rtc_france": DataSource(
        "pv/rtc_france.csv",
        _CURVES,
        "RTC France solar cell.txt",
        "aeb7b9b708c1d9f6174b01810930b51c5a11d303fc386ff083826b56b25ef6eb",
        "bbb90eefb8758c0854fc77c3",
    ),
    "pwp201": DataSource(
        "pv/pwp201.csv",
        _CURVES,
        "Photowatt-PWP201 PV module.txt",
        "718d123b696d5583ff71b9aa0702e22ac84f9cc9f292d6e11e97234c7b1e80cf",
        "80abee53189886606751f684",
    ),
}

# What the paths of a suite's text files have in common. An archive may hold copies for other languages.
ZIP_FOLDERS = {
    "cec2014": "cec14-c-code/input_data/",
    "cec2015": "cec15-c-code/input_data/",
    "cec2017": "input_data/",
    "cec2022": "C-Code/input_data/",
}

_SHIFTS_2005 = {
    1: "sphere_func",
    2: "schwefel_102",
    6: "rosenbrock_func",
    7: "griewank_func",
    8: "ackley_func",
    9: "rastrigin_func",
    10: "rastrigin_func",
    11: "weierstrass",
    13: "EF8F2_func",
}


def file_of(suite: str, key: str) -> str:
    """The organisers' text file that holds an array."""
    role, k, *rest = re.split("_[fd]", key)
    dim = "".join(rest)
    if suite == "cec2005":
        stem = _SHIFTS_2005[int(k)]
        return f"{stem}_data.txt" if role == "shift" else f"{stem.removesuffix('_func')}_M_D{dim}.txt"
    names = {"shift": "shift_data_{}", "rot": "M_{}_D{}", "perm": "shuffle_data_{}_D{}", "bias": "bias_{}"}
    return names[role].format(k, dim) + ".txt"


def suite_from_text(suite: str, read: Callable[[str], bytes]) -> Arrays:
    """A suite's arrays, given a way to read the organisers' files by name."""
    arrays = {}
    for key, shape in shapes(suite).items():
        text = read(file_of(suite, key))
        if key.startswith("shift") and shape[0] > 1:
            lines = [line.split() for line in text.splitlines() if line.strip()]
            words = [word for line in lines[: shape[0]] for word in line[: shape[1]]]
        else:
            words = text.split(maxsplit=math.prod(shape))[: math.prod(shape)]
        values = np.array([float(word) for word in words]).reshape(shape)
        arrays[key] = values.astype(np.int64) - 1 if key.startswith("perm") else values
    if suite == "cec2005":
        arrays["shift_f8"][0, ::2] = -32  # as the official program does
    return arrays


def curve_from_text(raw: bytes) -> Arrays:
    """Volts and amperes, as published or as a spreadsheet saves them. The digest catches a misreading."""
    text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    points = []
    for line in io.StringIO(text.replace("−", "-").replace('"', " ").replace("'", " "), newline=None):
        if ";" in line or "\t" in line or ("." not in line and line.count(",") > 1):
            line = re.sub(r"(?<=\d),(?=\d)", ".", line)  # decimal commas
        try:
            fields = [float(field) for field in re.findall(r"[^\s,;|]+", line)]
        except ValueError:
            continue  # a header or a title
        if len(fields) == 2:
            points.append(fields)
    return {"curve": np.array(points)}


def from_download(name: str, path: Path) -> Arrays:
    """The arrays in a downloaded file. Members of an archive are read by name; nothing is unpacked."""
    if name == "cec2005":
        with tarfile.open(path) as tar:
            files = {Path(m.name).name: tar.extractfile(m) for m in tar if "src/input_data/" in m.name}
            texts = {file_name: file.read() for file_name, file in files.items() if file}
        return suite_from_text(name, texts.__getitem__)
    if name in ZIP_FOLDERS:
        with zipfile.ZipFile(path) as archive:
            members = {Path(m).name: m for m in archive.namelist() if ZIP_FOLDERS[name] in m}
            return suite_from_text(name, lambda file_name: archive.read(members[file_name]))
    return curve_from_text(path.read_bytes())
