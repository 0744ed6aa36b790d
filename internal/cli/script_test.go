package cli

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/gcz/gcz/internal/tools/scripttest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"gcz":   func() { os.Exit(Main(Gcz)) },
		"gcunz": func() { os.Exit(Main(Gcunz)) },

		"gcz-codec-moody": serveMoody,
	})
}

func TestScripts(t *testing.T) { scripttest.Run(t, "../../testdata/knights.tsv") }
