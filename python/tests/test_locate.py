import json
import sys

import pytest

from inventory_gym import InventoryEnv, ServerError, locate

GREETING = """
const head = Buffer.from('{"protocol": 999}');
process.stdout.write(Buffer.concat([Buffer.from(Uint32Array.of(head.length, 0).buffer), head]));
"""


def test_the_client_asks_for_the_node_that_the_package_does(package_folder):
    assert json.loads((package_folder / "package.json").read_text())["engines"]["node"] == f">={locate.LEAST_NODE}"


def test_without_node_the_error_says_to_install_it(monkeypatch, tmp_path):
    monkeypatch.delenv("INVENTORY_GYM_NODE", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ServerError, match="is not on the PATH"):
        InventoryEnv()


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "is not built.*Run npm ci"),
        ("throw new Error('broken install')", "(?s)exit code 1 as it started.*Node.js 20.19.*broken install"),
        (GREETING, "speaks protocol 999 and this client 1"),
        ("console.log('Welcome to something else')", "wrote b'Welcome ' in place of its greeting"),
    ],
)
def test_a_server_that_cannot_work_is_explained(monkeypatch, fake_package, script, message):
    monkeypatch.setenv("INVENTORY_GYM_SERVER", str(fake_package(script)))
    with pytest.raises(ServerError, match=message):
        InventoryEnv()


@pytest.mark.parametrize("variable", ["INVENTORY_GYM_NODE", "INVENTORY_GYM_SERVER"])
def test_a_wrong_variable_is_named(monkeypatch, tmp_path, variable):
    monkeypatch.setenv(variable, str(tmp_path))
    with pytest.raises(ServerError, match=f"{variable} is "):
        InventoryEnv()


def test_the_client_finds_the_package_that_it_was_installed_from(monkeypatch, tmp_path, request):
    monkeypatch.delenv("INVENTORY_GYM_SERVER", raising=False)
    monkeypatch.chdir(tmp_path)
    assert locate._package_folder().samefile(request.config.rootpath.parent)


@pytest.mark.skipif(sys.platform == "win32", reason="makes a symbolic link")
def test_a_client_from_a_wheel_finds_a_local_package_before_a_global_one(monkeypatch, tmp_path, fake_package):
    monkeypatch.delenv("INVENTORY_GYM_SERVER", raising=False)
    monkeypatch.setattr(locate, "__file__", str(tmp_path / "a" / "b" / "c" / "locate.py"))
    monkeypatch.setattr(locate.metadata.PathDistribution, "read_text", lambda *_: None)
    for folder in ("bin", "project/notebooks"):
        (tmp_path / folder).mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "project" / "notebooks")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    with pytest.raises(ServerError, match="Cannot find the npm package"):
        locate._package_folder()

    command = fake_package("", tmp_path / "global") / "dist" / "cli" / "main.js"
    command.chmod(0o755)
    (tmp_path / "bin" / "inventory-gym").symlink_to(command)
    assert locate._package_folder().samefile(tmp_path / "global")

    local = fake_package("", tmp_path / "project" / "node_modules" / "inventory-gym")
    assert locate._package_folder().samefile(local)
