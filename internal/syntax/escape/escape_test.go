package escape

import (
	"bytes"
	"testing"
)

// FuzzStyles holds each style to what its callers count on.
func FuzzStyles(f *testing.F) {
	for _, seed := range []string{
		"plain", `say ""so""`, `it''s`, `a\"b\\` + "\\\n", `\u00e9\ud834\udd1e\U0001D11E\t\ud834\u`,
		"&amp;&#65;&#x1D11E;&auml;&nope;&#;&", "<![CDATA[a&b]]><!-- c -->\r\n\t<",
	} {
		f.Add([]byte(seed), true)
		f.Add([]byte(seed), false)
	}
	styles := map[string]*Style{"CSV": &CSV, "GDF": &GDF, "DOT": &DOT, "Backslash": &Backslash, "JSON": &JSON, "GML": &GML, "XML": &XML}
	f.Fuzz(func(t *testing.T, field []byte, quoted bool) {
		const earlier = "earlier\r"
		for name, style := range styles {
			given := bytes.Clone(field)
			text, kept := bytes.CutPrefix(style.Append([]byte(earlier), given, quoted), []byte(earlier))
			switch {
			case !kept || !bytes.Equal(given, field):
				t.Errorf("%s changed what it was given", name)
			case !bytes.ContainsAny(field, style.Marks) && !bytes.Equal(text, field):
				t.Errorf("%s makes %q of a field without a mark", name, text)
			case len(text) > 2*len(field):
				t.Errorf("%s makes %d bytes of %d", name, len(text), len(field))
			}
		}
	})
}
