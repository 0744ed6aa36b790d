package conv

import "github.com/gcz/gcz/internal/memory"

// shares divides the memory among the stages of a conversion, which all work at once. Each is 0 if there is no limit.
type shares struct {
	archive int64 // for each output that is compressed
	read    int64 // for the blocks of the input that are in hand
	hold    int64 // for what is kept of the whole graph
}

// shareOut gives half to the archives that are written, if any. A ulimit lowers only the others, since it must not show in an archive.
func shareOut(f *flags) (s shares) {
	var archives int64
	for _, o := range f.outputs() {
		if o.compressed {
			archives++
		}
	}
	rest := memory.Within(int64(f.Memory))
	if archives > 0 {
		s.archive, rest = (int64(f.Memory)+2*archives-1)/(2*archives), half(rest)
	}
	s.read, s.hold = half(rest), half(rest)
	return s
}

// forLayer takes half of what is left, for a layer of compression around the input.
func (s *shares) forLayer() int64 {
	layer := half(s.read + s.hold)
	s.read, s.hold = half(s.read), half(s.hold)
	return layer
}

// half rounds up, so that a limit never turns into none.
func half(limit int64) int64 { return limit - limit/2 }
