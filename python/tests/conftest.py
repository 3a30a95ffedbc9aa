import json
import subprocess
from pathlib import Path

import pytest

from inventory_gym.locate import server_command


@pytest.fixture(scope="session")
def package_folder():
    return Path(server_command()[1]).parents[2]


@pytest.fixture(scope="session")
def typescript(package_folder):
    """Runs the body of an async function in which `gym` is the npm package, and gives what it returns."""

    def run(body):
        index = json.dumps((package_folder / "dist" / "index.js").as_uri())
        script = f"import * as gym from {index}; console.log(JSON.stringify(await (async () => {{ {body} }})()));"
        return json.loads(subprocess.check_output([server_command()[0], "--input-type=module", "--eval", script]))

    return run


@pytest.fixture
def fake_package(tmp_path):
    """Makes a folder that looks like the npm package, with `script` as its command."""

    def make(script=None, folder=tmp_path / "package"):
        (folder / "dist" / "cli").mkdir(parents=True)
        (folder / "package.json").write_text('{"name": "inventory-gym"}')
        if script is not None:
            (folder / "dist" / "cli" / "main.js").write_text(script)
        return folder

    return make
