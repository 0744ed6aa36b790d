package webgraph

// A run is the targets from first to before end.
//
// A row is held as rising runs, because a few bits can stand for an interval of a billion
// targets. That way its size follows the bits that were read, and no number in them.
type run struct{ first, end uint32 }

func (r run) length() int64 { return int64(r.end - r.first) }

// A cursor goes through the targets of a row.
type cursor struct {
	runs []run  // those not yet used up
	used uint32 // targets of the first of them
}

// take returns the next targets, as long as they are consecutive and at most so many. It reports whether there are any.
func (c *cursor) take(most int64) (piece run, ok bool) {
	if len(c.runs) == 0 {
		return run{}, false
	}
	piece = run{c.runs[0].first + c.used, c.runs[0].end}
	if piece.length() > most {
		piece.end = piece.first + uint32(most)
		c.used += uint32(most)
	} else {
		c.runs, c.used = c.runs[1:], 0
	}
	return piece, true
}

// merge appends the runs of two parts of a row in order to an empty row, and joins those that touch.
func merge(row, a, b []run) ([]run, error) {
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].first < a[0].first {
			a, b = b, a
		}
		switch last := len(row) - 1; {
		case last < 0 || row[last].end < a[0].first:
			row = append(row, a[0])
		case row[last].end == a[0].first:
			row[last].end = a[0].end
		default:
			return nil, errRepeat
		}
		a = a[1:]
	}
	return row, nil
}
