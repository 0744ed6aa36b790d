package history

import "context"

// A relay hands something from block to block, while the blocks are worked on side by side.
type relay[T any] struct{ last chan *T }

// A leg is one block's part in a relay. It is for that block's goroutine.
type leg[T any] struct {
	in  chan *T // nil for the first block, and once it has been read
	out chan *T // nil once it has been written
}

func (r *relay[T]) next() leg[T] {
	l := leg[T]{in: r.last, out: make(chan *T, 1)}
	r.last = l.out
	return l
}

// wait returns what the block before has left, or nil if it left nothing.
func (l *leg[T]) wait(ctx context.Context) (*T, error) {
	if l.in == nil {
		return nil, nil
	}
	select {
	case thing := <-l.in:
		l.in = nil
		return thing, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// pass leaves a thing, or nil, to the next block. Only the first call counts.
func (l *leg[T]) pass(thing *T) {
	if l.out != nil {
		l.out <- thing
		*l = leg[T]{}
	}
}

// A Queue gives each block of an archive its Turn. The zero Queue is at the start of a file.
type Queue struct{ histories relay[History] }

// A Turn is one block's place in a Queue. A nil Turn is that of a block that stands alone.
//
// A decoder knows a block's values long after its arcs. So the values go round in
// a second relay, and the next block need not wait for them to start.
type Turn struct {
	history leg[History]
	values  leg[valueStore]
}

// Next returns the turn of the next block, which must End it whatever happens.
func (q *Queue) Next() *Turn { return &Turn{history: q.histories.next()} }

// Wait returns the History that the block before has left, or nil if it left none.
func (t *Turn) Wait(ctx context.Context) (*History, error) {
	if t == nil {
		return nil, nil
	}
	return t.history.wait(ctx)
}

// End says that the block leaves nothing more than it has passed on already. It may be called again.
func (t *Turn) End() {
	if t != nil {
		t.history.pass(nil)
		t.values.pass(nil)
	}
}
