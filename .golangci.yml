version: "2"

run:
  build-tags: [integration]

linters:
  default: standard
  enable:
    - asasalint
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocritic
    - intrange
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        framework-knows-no-operator:
          files: ["**/framework/**", "!$test"]
          deny:
            - pkg: github.com/cutwork-dev/cutwork/operators
            - pkg: github.com/cutwork-dev/cutwork/configs
            - pkg: github.com/cutwork-dev/cutwork/plugins
        operators-can-do-no-more-than-plugins:
          files: ["**/operators/**", "!$test"]
          deny:
            - pkg: github.com/cutwork-dev/cutwork/framework/pipeline
            - pkg: github.com/cutwork-dev/cutwork/framework/engine
        # maxcut <- operator <- pipeline <- engine <- result <- solver <- study
        model-stands-alone:
          files: ["**/framework/maxcut/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/cutwork-dev/cutwork/framework/maxcut, github.com/cutwork-dev/cutwork/internal]
        below-the-language:
          files: ["**/framework/{model,integer,exact,operator,format,generate,internal}/**", "!$test"]
          deny:
            - pkg: github.com/cutwork-dev/cutwork/framework/pipeline
            - pkg: github.com/cutwork-dev/cutwork/framework/engine
            - pkg: github.com/cutwork-dev/cutwork/framework/result
            - pkg: github.com/cutwork-dev/cutwork/framework/solver
            - pkg: github.com/cutwork-dev/cutwork/framework/study
        below-the-results:
          files: ["**/framework/{pipeline,engine}/**", "!$test"]
          deny:
            - pkg: github.com/cutwork-dev/cutwork/framework/format
            - pkg: github.com/cutwork-dev/cutwork/framework/result
            - pkg: github.com/cutwork-dev/cutwork/framework/solver
            - pkg: github.com/cutwork-dev/cutwork/framework/study
        below-the-studies:
          files: ["**/framework/{result,solver}/**", "!$test"]
          deny:
            - pkg: github.com/cutwork-dev/cutwork/framework/study
    gocritic:
      enabled-checks: [initClause]
    staticcheck:
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg
  exclusions:
    presets: [std-error-handling]
    rules:
      # avo is designed for dot imports, so that a generator reads like assembly.
      - path: operators/internal/asm/
        text: dot-imports
        linters: [revive]
      # A test's hook must have its type's error, and its strings are too short to need a builder.
      - path: _test\.go
        text: "is always nil|stringsbuilder"
        linters: [unparam, modernize]

formatters:
  enable: [gofumpt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/cutwork-dev/cutwork]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
