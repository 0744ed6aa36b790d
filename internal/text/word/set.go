package word

// A Set numbers distinct strings in the order they come.
type Set struct {
	List
	short map[Word]uint32
	long  map[string]uint32
}

// NewSet returns an empty Set for words that refer to text.
func NewSet(text []byte) *Set {
	return &Set{List: List{Text: text}, short: map[Word]uint32{}, long: map[string]uint32{}}
}

// Add returns the number of w's string, which it adds if it is new.
func (s *Set) Add(w Word) uint32 {
	fresh := uint32(len(s.Words))
	if w.Inline() {
		if number, ok := s.short[w]; ok {
			return number
		}
		s.short[w] = fresh
	} else {
		if number, ok := s.long[string(w.in(s.Text))]; ok {
			return number
		}
		s.long[string(w.in(s.Text))] = fresh
	}
	s.Words = append(s.Words, w)
	return fresh
}

// Distinct returns the distinct strings of l and the number of each of l's
// strings among them. It gives up, with ok false, if there are more than limit.
func (l *List) Distinct(limit int) (distinct List, numbers []uint32, ok bool) {
	set := NewSet(l.Text)
	numbers = make([]uint32, len(l.Words))
	for i, w := range l.Words {
		if i > 0 && w == l.Words[i-1] {
			numbers[i] = numbers[i-1]
		} else if numbers[i] = set.Add(w); set.Len() > limit {
			return List{}, nil, false
		}
	}
	return set.List, numbers, true
}
