site_name: Display board guide
theme:
  name: mkdocs
  # It would be fetched from another origin.
  highlightjs: false
nav:
  - Wiring: index.md
  - Timing: timing.md
extra_javascript:
  - widgets.js
