// Command manual writes the man pages and the shell completions, from the
// grammar of the command line and from docs/spec/format.md. Run it with go generate.
package main

//go:generate go run .

import (
	"embed"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/alecthomas/kong"

	"github.com/gcz/gcz/internal/cli"
	"github.com/gcz/gcz/internal/cli/conv"
	"github.com/gcz/gcz/pkg/gcz"
)

// root is the checkout, as go generate and go test see it.
const root = "../../.."

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"join":      strings.Join,
	"zshSpec":   zshSpec,
	"fishSpec":  fishSpec,
	"manOption": manOption,
	"roff":      markdownToRoff,
}).ParseFS(templateFiles, "templates/*"))

func main() {
	log.SetFlags(0)
	log.SetPrefix("manual: ")
	files, err := generate(cli.Model())
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// generate returns the text of each file, by its path in the checkout.
func generate(model *kong.Application) (map[string]string, error) {
	format, err := os.ReadFile(filepath.Join(root, "docs/spec/format.md"))
	if err != nil {
		return nil, err
	}
	choices := map[string][]string{"from": gcz.Formats()}
	compressor := newCommand(string(cli.Gcz), model, choices)
	restorer := newCommand(string(cli.Gcunz), model, choices)
	converter := newCommand(conv.Program, conv.Model(), map[string][]string{"from": conv.InputFormats(), "to": conv.OutputFormats()})
	files := map[string]string{}
	for _, file := range []struct {
		path, template string
		data           any
	}{
		{"man/gcz.1", "gcz.1", compressor},
		{"man/gcunz.1", "gcunz.1", restorer},
		{"man/gczconv.1", "gczconv.1", converter},
		{"man/gcz.5", "gcz.5", string(format)},
		{"completions/gcz.bash", "bash", compressor},
		{"completions/_gcz", "zsh", compressor},
		{"completions/gcz.fish", "fish", compressor},
		{"completions/gcunz.fish", "fish", restorer},
		{"completions/gczconv.bash", "bash", converter},
		{"completions/_gczconv", "zsh", converter},
		{"completions/gczconv.fish", "fish", converter},
	} {
		var text strings.Builder
		if err := templates.ExecuteTemplate(&text, file.template+".tmpl", file.data); err != nil {
			return nil, fmt.Errorf("%s: %w", file.path, err)
		}
		files[file.path] = text.String()
	}
	return files, nil
}
