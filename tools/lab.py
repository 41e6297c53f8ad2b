"""Start JupyterLab on the front page. Further arguments go to JupyterLab.

The settings apply to this run alone, and the user's own settings still override them.
"""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
NO_NEWS = {"@jupyterlab/apputils-extension:notification": {"fetchNews": "false"}}


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop each widget from a notebook's outputs, leaving its still picture if it has one.

    A widget lives in its kernel, so one that was saved reopens as "model not found".
    """
    for cell in notebook["cells"]:
        for output in list(cell.get("outputs", [])):
            data = output.get("data", {})
            if data.pop(WIDGET_VIEW, None) and "image/png" not in data:
                cell["outputs"].remove(output)


def before_saving(model: dict[str, Any], **_: object) -> None:
    if model["type"] == "notebook" and "widgets" not in model["content"]["metadata"]:
        keep_stills(model["content"])


def main() -> None:
    from jupyterlab.labapp import LabApp

    sys.path.insert(0, str(ROOT))  # for the hook, which Jupyter imports by name
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    os.chdir(ROOT)
    with TemporaryDirectory() as folder:
        Path(folder, "overrides.json").write_text(json.dumps(NO_NEWS))
        options = [
            "--ip=127.0.0.1",
            "--LabApp.default_url=/lab/tree/nbs/index.ipynb",
            f"--LabApp.app_settings_dir={folder}",
            f"--LabApp.workspaces_dir={folder}",
            "--ContentsManager.pre_save_hook=tools.lab.before_saving",
        ]
        LabApp.launch_instance([*options, *sys.argv[1:]])


if __name__ == "__main__":
    main()
