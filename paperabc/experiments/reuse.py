"""Stored runs that involve the user's own code are reused only after that code has proved to be the same.

Their key in the store holds a hash of the code and an *edition*. The runs of one edition come from one
behaviour of the code; where the values differ under the same hash, a new edition begins.
"""

import hashlib
import json
import math
import uuid
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from paperabc.experiments.plan import Cell, Found, Request, Run
from paperabc.experiments.store import Store
from paperabc.fingerprints import digest
from paperabc.problems.user import user_problem
from paperabc.usercode import code_hash, twins

EDITIONS_TRIED = 3  # the newest
FIRST_POINTS = 3  # runs whose first evaluation is repeated

# A function that counts or logs its calls changes its own hash: from the hash after runs to that before.
_UNEDITED: dict[str, str] = {}


class Edition(NamedTuple):
    """Which behaviour of the user's code a stored cell's runs come from."""

    entry: int  # among the cells of one call that look alike, from 1; each object gets its own runs
    number: int  # rises with each new behaviour of that entry
    token: str  # random, since two processes may take the same number
    proof: str  # the hash of the method's short run

    @classmethod
    def parse(cls, text: str) -> "Edition":
        entry, number, token, proof = text.split("/")
        return cls(int(entry), int(number), token, proof)

    def key(self, identity: dict[str, Any]) -> str:
        """The key in the store of this edition of a cell."""
        text = f"{self.entry}/{self.number:06}/{self.token}/{self.proof}"
        return json.dumps(identity | {"edition": text}, sort_keys=True)


def _short_budget(cell: Cell) -> int:
    size = cell.method.resolve(cell.options, cell.problem.dim).get("colony_size", 2 * cell.problem.dim)
    return min(cell.max_evals, max(500, 20 * size))


def _short_run(cell: Cell) -> str:
    """A hash of every point that the method tries in a short seeded run, on a cheap function of ours."""
    hasher, (low, high) = hashlib.sha256(), cell.problem.bounds.T
    widths = np.where(high > low, high - low, 1.0)

    def rippled_bowl(x: np.ndarray) -> float:
        hasher.update(x.tobytes())
        offsets = (x - low) / widths - 0.4
        return float(np.sum(offsets**2 + 0.1 * (7 * offsets % 1)))

    problem = user_problem(rippled_bowl, cell.problem.bounds)
    short = replace(cell, problem=problem, max_evals=_short_budget(cell), target=None)
    short.finish(short.prepare(0))
    return hasher.hexdigest()[:16]


def _has_same_values(cell: Cell, runs: dict[int, Run]) -> bool:
    """Whether the objective still gives each run's best value, and the first value of a few runs.

    Best points alone would miss `2 * f(x)` wherever the runs found f = 0.
    """
    with twins.running(None, cell.problem.origin):
        value_at = cell.problem.objective(np.random.default_rng(0)).at
        for run in runs.values():
            value = value_at(np.array(run.x))
            if run.best != (math.inf if math.isnan(value) else value):
                return False
    repeated = 1 if cell.method.interpreted else FIRST_POINTS
    first = replace(cell, target=math.inf, stop_at_target=True)  # any value ends its runs
    for number, run in list(runs.items())[:repeated]:
        if run.history is None or first.finish(first.prepare(number)).best != run.history["best"][0]:
            return False
    return True


class OwnCells:
    """The cells of one call that involve the user's code: their runs that still hold, and their keys."""

    def __init__(self, requests: Sequence[Request], store: Store, fresh: bool) -> None:
        self.found: Found = {}
        self.keys: dict[str, str] = {}  # in the store, by the cell's own key
        self.changed: list[str] = []  # why stored runs were not reused
        self.unstored: list[str] = []  # why runs will not be stored
        self._proofs: dict[str, str] = {}
        self._entries = Counter[str]()
        self._editions: dict[str, list[Edition]] = {}  # those in the store, by the rest of their key
        self._store, self._fresh = store, fresh
        self._requests = [r for r in requests if r.cell.origins and r.cell.is_storable and r.runs]
        self._origins = {id(origin): origin for r in self._requests for origin in r.cell.origins}
        hashes = {name: code_hash.fingerprint(origin) for name, origin in self._origins.items()}
        self._hashes = {name: _UNEDITED.get(hashed, hashed) for name, hashed in hashes.items()}

    def look_up(self) -> None:
        """Fill `found` with the stored runs that still hold, and `keys` with where new ones are to go."""
        if not self._requests:
            return
        self._list_editions()
        requests = self._largest_requests()
        candidates = {request.cell.key: self._candidates(request.cell) for request in requests}
        stored = self._stored_runs({key for keys in candidates.values() for key in keys})
        for cell, count, _ in requests:
            self._adopt(cell, count, {key: stored[key] for key in candidates[cell.key] if key in stored})

    def _list_editions(self) -> None:
        for key in self._store.keys():  # noqa: SIM118 (a store is no dict)
            identity = json.loads(key)
            if "edition" in identity:
                edition = Edition.parse(identity.pop("edition"))
                self._editions.setdefault(json.dumps(identity, sort_keys=True), []).append(edition)

    def _largest_requests(self) -> list[Request]:
        """For each cell, the request for the most runs."""
        largest: dict[str, Request] = {}
        for request in self._requests:
            if request.runs >= largest.get(request.cell.key, request).runs:
                largest[request.cell.key] = request
        return list(largest.values())

    def _stored_runs(self, keys: set[str]) -> dict[str, dict[int, Run]]:
        """By key and number, with their details."""
        stored: dict[str, dict[int, Run]] = {}
        if keys:
            for (key, number), run in self._store.find(keys, detailed=keys).items():
                stored.setdefault(key, {})[number] = run
        return stored

    def _identity(self, cell: Cell) -> dict[str, Any]:
        """The cell's identity, with the hashes of the user's code in it."""
        identity = cell.identity()
        if cell.problem.origin is not None:
            identity["function"] = self._hashes[id(cell.problem.origin)]
        if cell.method.origin is not None:
            identity["revision"] += f".{self._hashes[id(cell.method.origin)]}"
        return identity

    def _proof(self, cell: Cell) -> str:
        """What a user's method is recognised by. Cells with the same box and options share a short run."""
        if cell.method.origin is None:
            return "built-in"
        method, options = cell.method, cell.identity()["options"]
        case = digest(id(method.origin), method.name, options, cell.problem.bounds, _short_budget(cell))
        if case not in self._proofs:
            self._proofs[case] = _short_run(cell)
        return self._proofs[case]

    def _candidates(self, cell: Cell) -> list[str]:
        """Give the cell a new edition, and return the keys of the stored ones that may be its own."""
        try:
            proof = self._proof(cell)
        except Exception as error:
            cause = f"the short run by which a method is recognised raised {error!r}"
            self.unstored.append(f"Runs of {cell.method.name} are not stored: {cause}.")
            return []
        identity = self._identity(cell)
        family = json.dumps(identity, sort_keys=True)
        self._entries[family] += 1
        entry = self._entries[family]
        editions = [edition for edition in self._editions.get(family, ()) if edition.entry == entry]
        last_number = max((edition.number for edition in editions), default=0)
        self.keys[cell.key] = Edition(entry, last_number + 1, uuid.uuid4().hex[:8], proof).key(identity)
        if self._fresh:
            return []
        same_moves = sorted((edition for edition in editions if edition.proof == proof), reverse=True)
        if editions and not same_moves:
            self.changed.append(
                f"{cell.method.name} no longer makes the moves of its stored runs, so they are computed anew:"
                " it has changed, or it draws random numbers from elsewhere than rng."
            )
        return [edition.key(identity) for edition in same_moves[:EDITIONS_TRIED]]

    def _adopt(self, cell: Cell, count: int, editions: dict[str, dict[int, Run]]) -> None:
        """Take over the newest stored edition whose values the objective still gives."""
        for key, runs in editions.items():
            asked = {number: run for number, run in sorted(runs.items()) if number < count}
            if cell.problem.origin is None or _has_same_values(cell, asked or runs):
                self.keys[cell.key] = key
                self.found |= {(cell.key, number): run for number, run in asked.items()}
                return
        if editions:
            self.changed.append(
                f"{cell.problem.name} no longer gives the values of its stored runs, so they are computed"
                " anew: it has changed, or it is noisy."
            )

    def remember(self) -> None:
        """After the work: what the functions did to their own state is no edit."""
        for name, origin in self._origins.items():
            if (hashed := code_hash.fingerprint(origin)) != self._hashes[name]:
                _UNEDITED[hashed] = self._hashes[name]
