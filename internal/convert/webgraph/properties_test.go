package webgraph

import (
	"errors"
	"maps"
	"strings"
	"testing"
)

func TestPropertiesSyntax(t *testing.T) {
	for text, want := range map[string]map[string]string{
		"a=1\r\nb:2\rc 3\n\f d \t= 4":     {"a": "1", "b": "2", "c": "3", "d": "4"},
		"#a=1\n  !b=2\n\nc":               {"c": ""},
		"# not continued \\\na=1":         {"a": "1"},
		"a=1\\\r\n   2\\\n#3":             {"a": "12#3"},
		"a=1\\\n\nb=2\\":                  {"a": "1", "b": "2"},
		"a=1\\\\\nb=2":                    {"a": `1\`, "b": "2"},
		`a\=\ b\:==\t\q\u00e9 `:           {"a= b:": "=\tqé "},
		"a : :1\na=2\nb = = 3":            {"a": "2", "b": "= 3"},
		"\uFEFF" + `n\u006Fdes=1 # no #1`: {"nodes": "1 # no #1"},
	} {
		if got, err := parseProperties(text); err != nil || !maps.Equal(got, want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for class, cases := range map[error]map[string]string{
		ErrProperties: {
			"nodes=many":   `nodes is "many"`,
			"arcs=-1":      `arcs is "-1"`,
			"zetak=\x1b[m": `zetak is "\x1b[m"`,
			`a=\u12`:       "hexadecimal digits",
			`\u+123=a`:     "hexadecimal digits",
			"compressionflags=BLOCKS_GAMMA|BLOCKS_DELTA": "BLOCKS two codes",
		},
		ErrUnsupported: {
			"graphclass=it.unimi.dsi.webgraph.EFGraph": `graphclass is "it.unimi.dsi.webgraph.EFGraph"`,
			"version=1\nendianness=little":             `endianness is "little"`,
			"version=2":                                `version is "2"`,
			"nodes=2147483648":                         "nodes is 2147483648",
			"zetak=0":                                  "ZETA with zetak=0",
			"zetak=9":                                  "ZETA with zetak=9",
			"compressionflags=RESIDUALS_PI2":           `RESIDUALS are in the code "PI2"`,
			"compressionflags=LABELS_GAMMA":            `flag "LABELS_GAMMA"`,
			"compressionflags=BLOCKS_":                 `flag "BLOCKS_"`,
			"compressionflags=BLOCKS_DELTA":            "BLOCK_COUNT_DELTA",

			"zetak=0\ncompressionflags=RESIDUALS_GOLOMB": "GOLOMB with zetak=0",
		},
	} {
		for line, want := range cases {
			if _, err := parseHeader([]byte(sizes(1, 1) + line)); !errors.Is(err, class) || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %v with %q", line, err, class, want)
			}
		}
	}
	for line := range strings.Lines(sizes(1, 1)) {
		key, _, _ := strings.Cut(line, "=")
		_, err := parseHeader([]byte(strings.Replace(sizes(1, 1), line, "", 1)))
		if !errors.Is(err, ErrProperties) || !strings.Contains(err.Error(), key+" is missing") {
			t.Errorf("without %s: %v", key, err)
		}
	}
}
