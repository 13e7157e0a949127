# build.py gathers the pages and adds the navigation.
site_name: clayplane
docs_dir: ../../build/manual/source
site_dir: ../../build/manual/site
use_directory_urls: false  # so that it can be read from the disk
strict: true
not_in_nav: README.md  # the lists of files in folders
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from another site
extra_css: [scripts/manual/style.css]
markdown_extensions:
  - pymdownx.superfences
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../../apps/python]
          options:
            allow_inspection: false
            filters: ["!^_"]
            merge_init_into_class: true
            separate_signature: true
            show_attribute_values: false
            show_if_no_docstring: true
            show_signature_annotations: true
            show_source: false
