package document

import "sync"

// A joiner puts in order the pieces of a text, which are printed side by side.
//
// A piece that comes early is left with the joiner, and is handed on by whoever brings the missing one.
// Waiting for that would put threads to sleep for longer than a piece takes.
type joiner struct {
	size int // of the text
	see  func([]byte)

	mutex     sync.Mutex
	moved     sync.Cond      // next has risen
	next      int            // the first piece that has not been handed on
	length    int            // of those before it
	early     map[int][]byte // by number
	mostEarly int
	spare     [][]byte
}

func newJoiner(size, threads int, see func([]byte)) *joiner {
	j := &joiner{size: size, see: see, early: map[int][]byte{}, mostEarly: 4 * threads}
	j.moved.L = &j.mutex
	return j
}

// buffer returns room to print a piece in.
func (j *joiner) buffer(size int) []byte {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	last := len(j.spare) - 1
	if last < 0 {
		return make([]byte, 0, size)
	}
	buffer := j.spare[last]
	j.spare = j.spare[:last]
	return buffer[:0]
}

// add takes over a printed piece. It must be called for each piece that was started.
func (j *joiner) add(number int, piece []byte) error {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	// Damaged records can make each piece as long as the whole text, so only pieces of the usual size may pile up.
	for number != j.next && (number >= j.next+j.mostEarly || len(piece) > 4*pieceBytes) {
		j.moved.Wait()
	}
	if number != j.next {
		j.early[number] = piece
		return nil
	}
	for more := true; more; {
		room := max(j.size-j.length, 0)
		j.mutex.Unlock()
		j.see(piece[:min(len(piece), room)])
		j.mutex.Lock()
		j.next, j.length, j.spare = j.next+1, min(j.length+len(piece), j.size+MaxMissing+1), append(j.spare, piece)
		j.moved.Broadcast()
		piece, more = j.early[j.next]
		delete(j.early, j.next)
	}
	if j.length > j.size+MaxMissing {
		return ErrLength
	}
	return nil
}
