package gcz

import "github.com/gcz/gcz/internal/block"

// A meter holds the blocks that a Reader has in hand to its limit, however much they differ.
// What a frame needs is known only once it has been read, so half the limit is kept free for reading one.
type meter struct {
	limit   int64 // 0 for none
	held    int64
	history int64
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
