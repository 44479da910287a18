# All that building and testing take, for a machine on which you are not root:
#
#     conda env create -f environment.yml && conda activate strata && make test
name: strata
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - make
  - pkg-config
  - zlib
  - libpng
  - libjpeg-turbo
  - libmd
  - sdl2
  - ffmpeg>=4.4=gpl*
  - fontconfig
  - cairo
  - fontconfig
  # cairo's pkg-config file needs theirs, and its package does not bring them.
  - expat
  - xorg-xorgproto
  # For the tests, and for studies against x264.
  - check
  - curl
  - jq
  - patch
  - x264
  # For the Python package and its tests.
  - matplotlib-base
  - numpy
  - pip
  - pytest
