"""Let a page opened from file:// run ES modules, which it may not import or fetch as files."""

import json
import re
from pathlib import Path

SOURCES = Path(__file__).parent / "js"
_IMPORT = re.compile(r'(?<=from )"(\.[^"]+)"')


def _address(path: Path) -> str:
    """JavaScript for the address of a Blob that holds a module, and so too those it imports."""
    pieces = _IMPORT.split(path.read_text(encoding="utf-8"))
    parts = [
        f"JSON.stringify({_address(path.parent / piece)})" if i % 2 else json.dumps(piece)
        for i, piece in enumerate(pieces)
    ]
    return f'URL.createObjectURL(new Blob([{", ".join(parts)}], {{type: "text/javascript"}}))'


def plain_script(name: str) -> str:
    """An ordinary script that runs the module `name` of the folder js."""
    return f"import({_address(SOURCES / name)});\n"
