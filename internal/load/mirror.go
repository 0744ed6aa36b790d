package load

import (
	"bytes"

	"github.com/gcz/gcz/internal/syntax/record"
	"github.com/gcz/gcz/internal/tabular"
)

// addMirrors puts after each entry of a skew-symmetric or Hermitian matrix the one that it implies across the diagonal.
func addMirrors(b *tabular.Batch, mirror record.Mirror) {
	if mirror == record.NoMirror {
		return
	}
	var sources, targets []uint32
	columns := make([]tabular.Column, len(b.EdgeColumns))
	add := func(edge int, source, target uint32, isMirror bool) {
		sources, targets = append(sources, source), append(targets, target)
		for i := range columns {
			from, to := &b.EdgeColumns[i], &columns[i]
			value := from.Bytes(edge, new([8]byte))
			if isMirror && (mirror == record.Negated || from.Name == "imaginary") {
				value = negated(value)
			}
			to.Name, to.Missing = from.Name, append(to.Missing, !from.Has(edge))
			to.Append(value)
		}
	}
	for edge, source := range b.Sources {
		add(edge, source, b.Targets[edge], false)
		if source != b.Targets[edge] {
			add(edge, b.Targets[edge], source, true)
		}
	}
	b.Sources, b.Targets, b.EdgeColumns = sources, targets, columns
}

// negated changes the sign of a number as text, so that none of its digits can change. A zero gets none.
func negated(number []byte) []byte {
	if rest, isNegative := bytes.CutPrefix(number, []byte("-")); isNegative {
		return rest
	}
	number = bytes.TrimPrefix(number, []byte("+"))
	if len(bytes.Trim(number, "0.")) == 0 {
		return number
	}
	return append([]byte("-"), number...)
}
