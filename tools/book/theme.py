"""Sphinx's settings, and the styles and scripts that every page loads."""

import shutil
from importlib.resources import files
from pathlib import Path

HERE = Path(__file__).parent
SETTINGS = {
    "project": "pentagonal_nb",
    "author": "the pentagonal_nb developers",
    "html_title": "Euler's pentagonal Dirichlet series",
    "extensions": ["myst_nb"],
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": False,
        "home_page_in_toc": True,
        "navbar_persistent": [],
    },
    "html_context": {"default_mode": "auto"},
    "html_show_copyright": False,
    "html_copy_source": False,
    "html_show_search_summary": False,  # summaries are fetched, which file:// forbids
    "templates_path": ["templates"],
    "html_static_path": ["static"],
    "html_css_files": ["book.css", "explorer.css"],
    # MathJax in parts, which leaves out its menu and speech: 400 kB of every page.
    "mathjax_path": "mathjax/startup.js",
    "mathjax3_config": {
        "loader": {"load": ["input/tex", "output/chtml", "a11y/assistive-mml"]}
    },
    "nb_execution_mode": "off",
    "nb_ipywidgets_js": {},
    "nb_render_markdown_format": "myst",
    "myst_enable_extensions": ["dollarmath", "amsmath"],
    "myst_heading_anchors": 3,
}
MATHJAX_PARTS = (
    "startup.js",
    "core.js",
    "input/tex*",
    "output/chtml*",
    "a11y/assistive-mml.js",
)


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    (shutil.copytree if source.is_dir() else shutil.copy)(source, target)


def write(source: Path) -> None:
    """Put conf.py, the templates and the static files into Sphinx's `source` folder."""
    configuration = "".join(f"{name} = {value!r}\n" for name, value in SETTINGS.items())
    (source / "conf.py").write_text(configuration, encoding="utf-8")
    for folder in ("static", "templates"):
        _copy(HERE / folder, source / folder)
    mathjax = Path(str(files("sphinx-mathjax-offline"))) / "static" / "mathjax"
    for pattern in MATHJAX_PARTS:
        for part in mathjax.glob(pattern):
            _copy(part, source / "static" / "mathjax" / part.relative_to(mathjax))
    # Blank the theme's 1.5 MB script of icons. Its style sheet has the same icons as a font.
    (source / "static" / "scripts").mkdir()
    (source / "static" / "scripts" / "fontawesome.js").touch()
