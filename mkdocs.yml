site_name: exactquiver
site_description: Exact semistability of quiver representations, with a certificate for every answer
use_directory_urls: false # so that the pages also open as files
exclude_docs: |
  theme/*.py
  __pycache__/

theme:
  name: material
  font: false # nothing is fetched, when the site is built or when it is read
  features: [navigation.sections, navigation.footer]
extra_css: [theme/manual.css]
hooks: [docs/theme/hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - attr_list
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } # as on GitHub
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex:
      generic: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [docs/theme/docstrings.py]
            filters: ["!^_", "^__call__$", "!^(certificate|statement)$"] # those two are shown once, under Result
            heading_level: 3
            inherited_members: true
            line_length: 88
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true

nav:
  - Start:
      - Contents: index.md
      - installation.md
      - tutorial.md
      - notebooks.md
  - Input and output:
      - representations.md
      - algebras.md
      - families.md
      - fields.md
      - files.md
      - command-line.md
      - sage.md
      - pictures.md
  - Questions:
      - semistability.md
      - harder-narasimhan.md
      - stability.md
      - homomorphisms.md
      - decomposition.md
      - jordan-holder.md
      - king-cone.md
      - null-cone.md
  - Applications:
      - nc-rank.md
      - coarse-dm.md
      - pencils.md
      - patterns.md
      - scaling.md
      - brascamp-lieb.md
      - persistence.md
      - persistence-files.md
      - cross-checking.md
  - Methods:
      - Semistability: methods/semistability.md
      - methods/doubling.md
      - methods/deterministic.md
      - methods/rank-one.md
      - methods/many-vertices.md
      - methods/long-answers.md
      - The King cone: methods/king-cone.md
      - Stable factors: methods/factors.md
      - Hom and summands: methods/summands.md
      - Algebras and Ext: methods/algebras.md
      - Families: methods/families.md
      - Scaling: methods/scaling.md
      - Sinkhorn's iteration: methods/sinkhorn.md
      - Persistence: methods/persistence.md
      - Linear algebra: methods/linear-algebra.md
      - The Coq library: methods/coq.md
      - methods/iwamasa-oki-soma.md
  - Proofs:
      - citing.md
      - coq.md
      - The certificate format:
          - certificates.md
          - Fields: certificates/fields.md
          - Bounds: certificates/bounds.md
          - Doubling: certificates/doubling.md
          - Flows: certificates/flow.md
          - King's criterion: certificates/king.md
          - Capacities: certificates/capacity.md
          - The null cone: certificates/nilpotent.md
          - Thin representations: certificates/thin.md
          - The skyscraper invariant: certificates/skyscraper.md
          - Polyhedra: certificates/polyhedra.md
          - Homomorphisms: certificates/homomorphisms.md
          - Extensions: certificates/extensions.md
          - Stability: certificates/stability.md
          - Summands: certificates/summands.md
          - Patterns: certificates/pattern.md
          - Persistence: certificates/persistence.md
          - Families: certificates/families.md
  - Reference:
      - API:
          - Overview: api.md
          - api/objects.md
          - api/algebras.md
          - api/numbers.md
          - api/king.md
          - api/modules.md
          - api/matrices.md
          - api/polyhedra.md
          - api/nilpotence.md
          - api/scaling.md
          - api/families.md
          - api/persistence.md
          - api/files.md
          - api/types.md
      - limits.md
      - performance.md
      - bibliography.md
      - contributing.md
