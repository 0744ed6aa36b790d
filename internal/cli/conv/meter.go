package conv

import (
	"io"
	"sync"

	"github.com/gcz/gcz/internal/cli/report"
	"github.com/gcz/gcz/internal/tabular"
)

// A meter moves the progress bar, which counts the input's bytes once however
// many passes there are. Each pass has an equal share. The first is measured in
// bytes read, and the later ones in edges, since those may come from memory.
type meter struct {
	file   *io.SectionReader
	task   *report.Task
	passes int64 // expected

	mu       sync.Mutex
	surveyed bool
	worked   int64 // bytes, summed over the passes
}

// newMeter expects a second pass to write a table of edges. All else takes about one more, for the vertices.
func newMeter(progress *report.Progress, file *io.SectionReader, onlyEdges bool) *meter {
	m := &meter{file: file, task: progress.Add(file.Size()), passes: 3}
	if onlyEdges {
		m.passes = 2
	}
	return m
}

// ReadAt reads the input.
func (m *meter) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.file.ReadAt(p, offset)
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.surveyed {
		m.reach(min(m.worked+int64(n), m.file.Size()))
	}
	return n, err
}

// follow ends the first pass, and has the graph's batches counted from now on.
func (m *meter) follow(g *tabular.Graph) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.surveyed = true
	batches, size := g.Batches, m.file.Size()
	bytesPerEdge := float64(size) / float64(max(g.Edges, 1))
	g.Batches = func(yield func(*tabular.Batch, error) bool) {
		for b, err := range batches {
			if !yield(b, err) || err != nil {
				return
			}
			m.mu.Lock()
			m.reach(min(m.worked+int64(bytesPerEdge*float64(len(b.Sources))), m.passes*size))
			m.mu.Unlock()
		}
	}
}

func (m *meter) reach(worked int64) {
	m.task.Advance(worked/m.passes - m.worked/m.passes)
	m.worked = worked
}

// A taskWriter counts what is written to it as done.
type taskWriter struct{ task *report.Task }

func (w taskWriter) Write(p []byte) (int, error) {
	w.task.Advance(int64(len(p)))
	return len(p), nil
}
