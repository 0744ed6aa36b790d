version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - dupl
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - lll
    - makezero
    - mirror
    - misspell
    - modernize
    - nilerr
    - nilnesserr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      # Imports flow one way: see docs/dev/architecture.md. The rules go from the top layer down.
      # Each denies a layer to all files but those that it lists. Tests may import anything.
      rules:
        tools:
          files: ["$all", "!$test", "!**/internal/tools/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/tools
        command-line:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/cmd/**", "!**/internal/cli/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/cli
        converters:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/conv/**", "!**/internal/convert/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/convert
            - pkg: github.com/parquet-go
        unpack:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/**", "!**/internal/unpack/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/unpack
        plugins:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/plugins/**"]
          deny:
            - pkg: github.com/gcz/gcz/plugins
        plugin-protocol:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/**", "!**/plugins/**",
            "!**/pkg/codec/plugin/**", "!**/pkg/codec/codectest/**"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/codec/plugin
            - pkg: github.com/gcz/gcz/pkg/codec/codectest
        api:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/**", "!**/pkg/gcz/**"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/gcz
        load:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/conv/**", "!**/pkg/gcz/**", "!**/internal/load/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/load
        tabular:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/conv/**", "!**/internal/convert/**",
            "!**/pkg/gcz/**", "!**/internal/load/**", "!**/internal/tabular/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/tabular
        query:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/pkg/gcz/**", "!**/internal/load/**",
            "!**/internal/query/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/query
        preserve:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/pkg/gcz/**", "!**/internal/preserve/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/preserve
        block:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/pkg/gcz/**", "!**/internal/query/**",
            "!**/internal/block/**",
            "!**/internal/load/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/block
        syntax:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/pkg/gcz/**", "!**/internal/query/**",
            "!**/internal/preserve/**", "!**/internal/block/**", "!**/internal/syntax/**",
            "!**/internal/load/**", "!**/internal/convert/parquet/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/syntax
        layout:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/query/**", "!**/internal/preserve/**",
            "!**/internal/block/**", "!**/internal/layout/**",
            "!**/internal/load/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/layout
        document:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/query/**", "!**/internal/preserve/**",
            "!**/internal/block/**", "!**/internal/syntax/**", "!**/internal/layout/**", "!**/internal/document/**",
            "!**/internal/load/**", "!**/internal/tabular/**", "!**/internal/convert/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/document
        built-in-codec:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/**", "!**/pkg/gcz/**",
            "!**/internal/block/**", "!**/pkg/codec/marked/**"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/codec/marked
        marks:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/layout/**", "!**/pkg/codec/marked/**",
            "!**/internal/marks/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/marks
        pairing:
          files: ["$all", "!$test", "!**/internal/layout/**", "!**/pkg/codec/marked/**"]
          deny:
            - pkg: github.com/gcz/gcz/internal/pairing
        codec:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/**", "!**/plugins/**",
            "!**/pkg/gcz/**", "!**/internal/query/**", "!**/internal/block/**", "!**/internal/layout/**",
            "!**/internal/marks/**", "!**/pkg/codec/**",
            "!**/internal/load/**"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/codec
        container:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/cli/**", "!**/pkg/gcz/**",
            "!**/internal/query/**", "!**/internal/block/**", "!**/pkg/format/**",
            "!**/internal/load/**"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/format
        toolkit:
          files: ["$all", "!$test", "!**/internal/tools/**", "!**/internal/convert/**", "!**/plugins/**",
            "!**/pkg/coding/**"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/coding
        graph-and-coders:
          files: ["**/internal/effort/**", "**/internal/lazy/**", "**/internal/memory/**", "**/internal/parallel/**",
            "**/internal/radix/**", "**/internal/wire/**", "**/internal/document/**", "**/pkg/format/**", "!$test"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/graph
            - pkg: github.com/gcz/gcz/internal/entropy
        leaves:
          files: ["**/internal/effort/**", "**/internal/lazy/**", "**/internal/memory/**", "**/internal/parallel/**",
            "**/internal/poll/**", "**/internal/radix/**", "**/internal/wire/**", "**/pkg/graph/**", "!$test"]
          deny:
            - pkg: github.com/gcz/gcz
        coders:
          files: ["**/pkg/coding/**", "**/internal/entropy/**", "!$test"]
          deny:
            - pkg: github.com/gcz/gcz/pkg/graph
        # These two show what an outsider can write, so they import only what an outsider can.
        k2tree:
          files: ["**/plugins/gcz-codec-k2tree/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/gcz/gcz/pkg/, github.com/gcz/gcz/plugins/gcz-codec-k2tree/]
        webgraph:
          files: ["**/plugins/gcz-codec-webgraph/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/gcz/gcz/pkg/, github.com/gcz/gcz/plugins/gcz-codec-webgraph/]
    lll:
      line-length: 140
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/gcz/gcz]
