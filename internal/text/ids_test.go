package text

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestRenamedVerticesGetTheirOrderBack(t *testing.T) {
	g := newSampleGraph(1, 700)
	clean, _ := roundTrip(t, []byte(g.pairs("%d %d\n", 0)), 6)
	hashes := rand.New(rand.NewPCG(1, 1)).Perm(1 << 20)
	for kind, spell := range map[string]func(int) string{"names": name, "hashes": func(v int) string { return fmt.Sprint(hashes[v]) }} {
		d, layout := roundTrip(t, []byte(g.each(func(u, v int) string { return spell(u) + " " + spell(v) + "\n" })), 6)
		if !d.Graph.Equal(clean.Graph) || len(layout.Order) > 2 {
			t.Errorf("%s: another graph, or %d bytes of order", kind, len(layout.Order))
		}
	}
}
