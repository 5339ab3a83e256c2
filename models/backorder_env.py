"""A Gymnasium environment over `backorder step`. It needs Node, gymnasium and numpy. See docs/policies.md."""

import json
import subprocess
from pathlib import Path

import gymnasium as gym
import numpy as np

# The command of the package that holds this file. In a copy, it is that of the project in the current folder.
_BUILT = Path(__file__).resolve().parent.parent / "dist/bin/backorder.js"
COMMAND = ["node", str(_BUILT if _BUILT.exists() else Path("node_modules/backorder-sim/dist/bin/backorder.js"))]

_FIELDS = ["age", "content", "oldestWait", "oldestTotalWait", "left", "setUp", "setUpLeft"]
_MOST = 2.0**53
_MOST_REPLICATIONS = 1_000_000


class BackorderEnv(gym.Env):
    """An action is a score for each buffer. Servers go to the highest, and never to one below 0.

    The reward is minus the slot's cost. `info` is the protocol's whole view. `flags` are those of `backorder step`.
    """

    def __init__(self, model, horizon=1000, flags=(), command=COMMAND):
        arguments = [*command, "step", str(model), "--horizon", str(horizon), *map(str, flags)]
        self._process = subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        opening = self._receive()
        self.model, self._view = opening["model"], opening["view"]
        self.names = [buffer["name"] for buffer in self.model["buffers"]]
        self._positions = {name: position for position, name in enumerate(self.names)}
        self._fields = [field for field in _FIELDS if field in self._view["buffers"][0]]
        self._settings = None
        self.action_space = gym.spaces.Box(-1, 1, (len(self.names),))
        self.observation_space = gym.spaces.Dict(
            {key: gym.spaces.Box(0, _MOST, values.shape, np.float64) for key, values in self._observation().items()}
        )

    def reset(self, *, seed=None, options=None):
        """Starts replication 1 of this seed, with the demand of `backorder run`. With no seed it starts the next."""
        super().reset(seed=seed)
        last = self._settings
        if seed is None and last and last["replication"] < _MOST_REPLICATIONS:
            asked = {"seed": last["seed"], "replication": last["replication"] + 1}
        else:
            asked = {"seed": int(self.np_random.integers(2**53)) if seed is None else seed, "replication": 1}
        self._settings = self._ask({"reset": {**asked, **(options or {})}})["settings"]
        return self._observation(), self._view

    def step(self, action):
        scores, buffers = np.asarray(action, dtype=np.float64), self._view["buffers"]
        if scores.shape != (len(buffers),) or np.isnan(scores).any():
            raise ValueError(f"An action is {len(buffers)} numbers, a score for each buffer, but this is {action!r}.")
        # As in the built-in rules, ties go to the greater age, and then to file order.
        order = sorted((-score, -buffers[at]["age"], at) for at, score in enumerate(scores.tolist()) if score >= 0)
        reply = self._ask({"rank": [self.names[at] for _, _, at in order]})
        # The floor has no last state: the horizon only cuts it short.
        return self._observation(), -float(reply["cost"]), False, reply["done"], self._view

    def close(self):
        # Copies of the pipe in forked processes would keep it open, so the end of input is not waited for.
        self._process.terminate()
        self._process.wait()
        self._process.stdout.close()
        self._process.stdin.close()

    def _observation(self):
        view = self._view
        seen = {field: [buffer[field] for buffer in view["buffers"]] for field in self._fields}
        seen.update(slot=[view["slot"]], servers=[view["servers"]], cleared=[0] * len(self.names))
        for visit in view["lastVisits"]:
            seen["cleared"][self._positions[visit["buffer"]]] = visit["cleared"]
        return {key: np.array(values, dtype=np.float64) for key, values in seen.items()}

    def _ask(self, request):
        self._process.stdin.write(json.dumps(request).encode() + b"\n")
        self._process.stdin.flush()
        reply = self._receive()
        if "error" in reply:
            raise ValueError(reply["error"])
        self._view = reply["view"]
        return reply

    def _receive(self):
        line = self._process.stdout.readline()
        if not line:
            raise RuntimeError(f"backorder step ended with status {self._process.wait()}. Its message is above.")
        return json.loads(line)
