version: "2"

linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, unconvert, unparam, usestdlibvars]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (io.ReadCloser).Close, (*database/sql.DB).Close, (*database/sql.Rows).Close, (*database/sql.Tx).Rollback]
    staticcheck:
      dot-import-whitelist: [github.com/dave/jennifer/jen]
  exclusions:
    # Lint generated code too: it is the product, and the support packages that
    # import a library can be linted only as their copies.
    generated: disable
    rules:
      # A module has only the parts that it uses, and they call each other.
      - path: 'internal/decogen/'
        linters: [unused, unparam, nolintlint]
      # A decorator has to forward a deprecated method too.
      - path: '_decogen\.go'
        text: SA1019
      # What is kept for released output is deprecated throughout.
      - path: '_released\.go'
        text: SA1019
      # A field is reached through the struct that it is embedded in, so that the path is that of its key.
      - path: '_decogen\.go'
        text: QF1008
      # These tests call what is deprecated, as released programs do.
      - path: '(judgements|together)_test\.go'
        text: SA1019
      # Every name that generated code adds for its own use starts with decogen.
      - text: "ST1012: error var decogen"
        linters: [staticcheck]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
