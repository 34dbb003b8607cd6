import shutil
import subprocess
import sys
import zipfile

from tests.daemon import ROOT


def test_the_wheel_holds_every_file_of_the_product_and_no_top_level_plugins(tmp_path):
    source, ignored = tmp_path / "source", shutil.ignore_patterns("__pycache__")
    for folder in ("orchestrator", "plugins"):
        shutil.copytree(ROOT / folder, source / folder, ignore=ignored)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    files = {path.relative_to(source).as_posix() for path in source.glob("*/**/*") if path.is_file()}
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source]
    built = subprocess.run(command, capture_output=True, text=True, check=False)
    assert built.returncode == 0, built.stdout + built.stderr

    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        held = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert held == {f"orchestrator_{name}" if name.startswith("plugins/") else name for name in files}
    assert {"orchestrator/logic/grammar.lark", "orchestrator/scenario/hospital.yaml"} <= held
    assert any(name.startswith("orchestrator/store/migrations/versions/") for name in held)
    assert {name.partition("/")[0] for name in held} == {"orchestrator", "orchestrator_plugins"}
