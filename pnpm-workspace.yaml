packages:
  - packages/*
  - apps/*
  - tooling/*
  - examples

verifyDepsBeforeRun: install

# Their binaries come as packages of their own; the install scripts only check for them.
ignoredBuiltDependencies:
  - esbuild
  - koffi

catalog:
  '@standard-schema/spec': ^1.1.0
  ajv: ^8.17.1
  assemblyscript: ^0.28.20
  commander: ^14.0.3
  crc-32: ^1.2.2
  esbuild: ^0.27.7
  fast-check: ^4.11.1
  fflate: ^0.8.2
  import-meta-resolve: ^4.2.0
  jsep: ^1.4.0
  koffi: ^3.3.4
  leven: ^4.1.0
  ml-matrix: ^6.15.1
  papaparse: ^5.5.3
  playwright-core: ^1.56.0
  yaml: ^2.9.1
  zod: ^4.6.7
