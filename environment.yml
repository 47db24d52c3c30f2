# conda-forge lacks Snakemake, so conda supplies Python and pip installs the same pins as ./run.
name: tlets
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
