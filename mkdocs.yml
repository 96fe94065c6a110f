# The frame itself is described in site_src/network.yml, which also gives the site its title.
site_name: Reference frame
docs_dir: site_src/pages
theme: orfpub
plugins:
  - orfpub
markdown_extensions:
  - attr_list
  - footnotes
