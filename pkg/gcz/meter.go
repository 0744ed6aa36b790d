package gcz

import (
	"fmt"
	"io"

	"github.com/gcz/gcz/internal/block"
	"github.com/gcz/gcz/internal/memory"
)

// A meter holds the blocks that a Reader has in hand to its limit, however much they differ.
// What a frame needs is known only once it has been read, so half the limit is kept free for reading one.
type meter struct {
	limit   int64 // 0 for none
	held    int64
	history int64

	source     io.Reader
	frameBytes int64 // of the frame that is being read
}

// take charges for a job, and reports false if it must wait for others to be released.
func (m *meter) take(job *decodeJob) bool {
	if m.limit == 0 {
		return true
	}
	if m.held > 0 && m.held+job.need.Block+max(m.history, job.need.History) > m.limit {
		return false
	}
	job.held = job.need.Block + block.Overhead
	m.held, m.history = m.held+job.held, job.need.History
	return true
}

// settle charges a job that is done for no more than its buffers.
func (m *meter) settle(job *decodeJob) {
	if m.limit > 0 {
		m.release(job)
		job.held = int64(cap(job.frame.Body) + cap(job.plain))
		m.held += job.held
	}
}

func (m *meter) release(job *decodeJob) {
	m.held -= job.held
	job.held = 0
}

func (m *meter) hasRoomToRead() bool { return m.limit == 0 || m.held+m.history <= m.limit/2 }

// watch returns a reader of r that fails rather than fill the memory with a frame that would then be refused.
func (m *meter) watch(r io.Reader) io.Reader {
	if m.limit == 0 {
		return r
	}
	m.source = r
	return m
}

func (m *meter) Read(p []byte) (int, error) {
	// Short reads are those of a buffer, through which any amount of padding may pass.
	const buffered = 4 << 10
	if len(p) <= buffered {
		return m.source.Read(p)
	}
	if size := m.frameBytes + int64(len(p)); size > m.limit/2+block.Unmetered {
		return 0, fmt.Errorf("%w: a frame of over %d bytes needs at least %s, and the limit is %s",
			ErrMemory, size, memory.InUnits(2*size), memory.InUnits(m.limit))
	}
	n, err := m.source.Read(p)
	m.frameBytes += int64(n)
	return n, err
}
