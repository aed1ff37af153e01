import dataclasses
import functools
import hashlib
import http.server
import io
import tarfile
import threading
import zipfile

import numpy as np
import pytest

import paperabc
from paperabc.cli import main
from paperabc.problems.data import loader, sources
from paperabc.problems.data.dataset import DataError, digest_of
from paperabc.problems.data.stand_ins import stand_in

pytestmark = pytest.mark.usefixtures("no_data")
FOLDERS = {
    "cec2015": "cec15-c-code/input_data/",
    "cec2017": "CEC17_fast_pow/input_data/",
    "cec2022": "CEC2022/C-Code/input_data/",
}


def as_text(rows):
    return "".join(" ".join(map(repr, row)) + " \r\n" for row in rows.tolist()).encode()


def archive_of(name, arrays):
    """Made-up data in the layout of the real download."""
    if "curve" in arrays:
        return as_text(arrays["curve"])
    files = {
        sources.file_of(name, key): as_text((a + key.startswith("perm")).reshape(-1, a.shape[-1]))
        for key, a in arrays.items()
    }
    content = io.BytesIO()
    if name == "cec2005":
        with tarfile.open(fileobj=content, mode="w:bz2") as tar:
            for file, text in files.items():
                member = tarfile.TarInfo(f"code/src/input_data/{file}")
                member.size = len(text)
                tar.addfile(member, io.BytesIO(text))
    else:
        with zipfile.ZipFile(content, "w") as archive:
            for file, text in files.items():
                archive.writestr(FOLDERS[name] + file, text)
                if name == "cec2022":
                    archive.writestr(f"CEC2022/Another language/input_data/{file}", "other numbers")
    return content.getvalue()


@pytest.fixture
def publish(tmp_path, monkeypatch):
    """Puts made-up data on a loopback server, and pins them in place of the real ones."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setattr(sources, "HOST", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr(loader, "IN_MINIONPY", ())
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("PAPERABC_OFFLINE", "0")

    def put(name):
        arrays = stand_in(name)
        if name == "cec2005":
            arrays["shift_f8"][0, ::2], arrays["shift_f9"] = -32, arrays["shift_f10"]
        content, source = archive_of(name, arrays), sources.SOURCES[name]
        path = tmp_path / source.repository / source.file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        pins = {"sha256": hashlib.sha256(content).hexdigest(), "digest": digest_of(arrays)}
        monkeypatch.setitem(sources.SOURCES, name, dataclasses.replace(source, **pins))
        return arrays, path

    yield put
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize("name", ["cec2005", "cec2015", "cec2017", "cec2022", "pvm752"])
def test_a_download_is_converted_and_cached(name, publish):
    arrays, served = publish(name)
    assert "download" in loader.load(name).source
    served.unlink()
    loader._load.cache_clear()
    cached = loader.load(name)
    assert (cached.source, cached.stand_in) == ("the cache", False)
    np.testing.assert_equal(dict(cached.arrays), arrays)


def test_a_wrong_checksum_is_an_error_and_caches_nothing(publish, tmp_path):
    publish("pvm752")[1].write_bytes(b"0 1\n")
    with pytest.raises(DataError, match="wrong SHA-256"):
        loader.load("pvm752")
    assert not (tmp_path / "cache").exists()


def test_an_archive_with_another_layout_is_an_error_that_names_the_file(publish, monkeypatch):
    publish("cec2022")
    monkeypatch.setitem(sources.ZIP_FOLDERS, "cec2022", "elsewhere/")
    with pytest.raises(DataError, match=r"lacks the file 'shift_data_1\.txt'"):
        loader.load("cec2022")


def test_a_failed_download_gives_a_stand_in(publish):
    publish("pvm752")[1].unlink()
    with pytest.warns(loader.StandInWarning, match="download failed: HTTP 404"):
        assert loader.load("pvm752").stand_in


@pytest.mark.parametrize(
    "page", [b"<!DOCTYPE html><p>Sign in", b"\xef\xbb\xbf\r\n<!-- proxy -->\n<HTML>Blocked"]
)
def test_a_proxys_page_gives_a_stand_in(page, publish, tmp_path):
    publish("cec2015")[1].write_bytes(page)
    with pytest.warns(loader.StandInWarning, match="HTTP 200, but with a web page"):
        assert loader.load("cec2015").stand_in
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize("name", ["cec2005", "pvm752"])
def test_a_damaged_cache_is_an_error(name, publish, tmp_path, capsys):
    publish(name)
    loader.load(name)
    cached = tmp_path / "cache" / sources.SOURCES[name].path
    cached.write_bytes(cached.read_bytes()[:-40])
    loader._load.cache_clear()
    assert main(["data", name]) == 1
    assert f"{cached} is damaged" in capsys.readouterr().out


def test_offline_there_is_one_warning_and_a_labelled_stand_in():
    with pytest.warns(loader.StandInWarning, match="paperabc data") as caught:
        problems = [paperabc.problem(f"cec2015/{k}", dim=10) for k in (1, 13)]
    assert len(caught) == 1
    assert problems[0](loader.load("cec2015").arrays["shift_f1"][0, :10]) == 100
    assert list(paperabc.compare("abc", problems[0], runs=1, max_evals=10).runs.problem) == [
        "cec2015/1 (stand-in)"
    ]
    assert loader.load("cec2015").digest != loader.promised("cec2015").digest


@pytest.mark.parametrize(("suite", "count"), [("cec2017", 30), ("cec2022", 12)])
def test_the_later_suites_have_stand_ins_with_the_same_optima(suite, count, monkeypatch):
    monkeypatch.setattr(loader, "IN_MINIONPY", ())
    with pytest.warns(loader.StandInWarning, match=suite):
        arrays = loader.load(suite).arrays
    for k in range(1, count + 1):
        problem, best = paperabc.problem(f"{suite}/{k}", dim=10), arrays[f"shift_f{k}"][0, :10]
        if problem.name == "cec2017/9":  # its optimum is not its shift
            best = best + np.linalg.solve(arrays["rot_f9_d10"][0], np.ones(10))
        assert problem.stand_in
        assert problem(best) == pytest.approx(problem.optimum, abs=1e-8)
        assert problem(best + 1) > problem.optimum + 0.01


def test_a_data_folder_that_is_not_there(monkeypatch, tmp_path):
    monkeypatch.setenv("PAPERABC_DATA", str(tmp_path / "typo"))
    with pytest.raises(DataError, match="not a folder"):
        loader.load("cec2014")


@pytest.mark.parametrize(
    "raw",
    [
        b"voltage_V,current_A\n-0.5,0.25\n1,2e-3\n",
        '\ufeff"V","A"\r\n"-0.5","0.25"\r\n\r\n1,0.002'.encode(),
        b"My cell\rV;A\r-0,5;0,25\r1;0,002\r",
        "V\tA\n−0.5\t0.25\n1\t0.002\n".encode("utf-16"),
    ],
)
def test_a_curve_as_people_save_it(raw):
    assert sources.curve_from_text(raw)["curve"].tolist() == [[-0.5, 0.25], [1, 0.002]]
