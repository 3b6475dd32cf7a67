"""Sphinx's settings. build.py gathers the sources and calls it."""

project = "Shopfront"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "examples/*.ipynb", "reference/*"]

myst_heading_anchors = 6
nb_execution_mode = "off"  # build.py has run them
nb_merge_streams = True
highlight_language = "none"

default_role = "code"  # docstrings quote names as Markdown does
add_module_names = False
napoleon_use_ivar = True  # or a documented attribute would be described twice
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "none"  # spelt out, the aliases of arrays would bury the names
python_maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = project
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = html_show_sphinx = html_copy_source = False
