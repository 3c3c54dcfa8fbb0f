# What builds proxcheck on any system that conda-forge serves. See docs/install.md.
name: proxcheck
channels: [conda-forge]
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake >=3.25
  - ninja
  - git
  - python >=3.11
  - pip
  - numpy
  - bzip2
  - cli11
  - dsdp
  - eigen >=3.4
  - fmt
  - gmp
  - libboost-devel >=1.81
  - libflint >=3
  - libiconv
  - liblzma-devel
  - mpfr
  - nlohmann_json
  - pugixml
  - rapidcheck
  - tbb-devel
  - zlib
