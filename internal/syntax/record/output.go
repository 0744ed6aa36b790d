package record

import "fmt"

// A Sink takes the records of one piece of a file.
type Sink interface {
	// Record takes the next record, which is valid only during the call.
	Record(r *Record)

	// NextGraph says that the ids start again from here on.
	NextGraph()
}

// A Repeater is a Sink that can take plain lines faster than a Reader can report them.
type Repeater interface {
	// Repeat is described at Output.Repeat.
	Repeat(at, most int, valueBytes *ByteSet) (end, count int)
	RepeatNamed(at int, fieldBytes *ByteSet, isRecord func(text []byte) bool) (end int)
}

// An Output gathers a Reader's findings in one piece of a file.
type Output struct {
	Facts

	// Fields are those of the record that is being read. A Reader may change or drop them.
	Fields []Field

	// Columns has the name of each column.
	Columns []string

	// What was unread: how many records, how many bytes, and where the first starts.
	UnreadRecords, UnreadBytes, FirstUnread int

	// MostPending, unless it is 0, is how many records a Reader may hold back until their
	// statement ends. Pending is the most that it has wanted to. See MayHold.
	MostPending, Pending int

	sink     Sink
	repeater Repeater
	record   Record
	numbers  map[string]int // of the columns
}

// Facts are what a file says of its graph as a whole. A Reader sets each when it
// meets it, and need not remember it.
type Facts struct {
	Meaning

	// Numbered is set if the format's ids must be natural numbers.
	Numbered bool

	// LowerTriangle is set if an undirected edge must have its higher end first.
	LowerTriangle bool

	// NoBareNumbers is set if a number is not a valid id.
	NoBareNumbers bool

	// NoRenumbering and NoSwapping say why the vertices may not be renumbered, or
	// the ends of edges swapped. Each is a clause, such as "it is a rectangular matrix".
	NoRenumbering, NoSwapping string

	// Assumption says which fields were taken for the ends, if that is not obvious.
	Assumption string
}

// NewOutput returns an Output that hands records to a Sink. With a nil Sink it is Skimming.
func NewOutput(sink Sink) *Output {
	repeater, _ := sink.(Repeater)
	return &Output{sink: sink, repeater: repeater}
}

// Skimming reports whether only the Reader's state and the place that it gets to
// matter. It may then jump over records that cannot change its state.
func (o *Output) Skimming() bool { return o.sink == nil }

// MayHold reports whether a Reader may hold back so many records that the text only implies.
// If not it leaves them out, and goes on as it would have. Only those who merely count ever refuse.
func (o *Output) MayHold(records int) bool {
	o.Pending = max(o.Pending, records)
	return o.MostPending == 0 || records <= o.MostPending
}

// Column returns the number of the column with a name. Nested values go by
// their path, such as "data.weight". Columns without a name go by Position.
func (o *Output) Column(name []byte) int {
	if o.Skimming() {
		return 0
	}
	number, known := o.numbers[string(name)]
	if !known {
		if o.numbers == nil {
			o.numbers = map[string]int{}
		}
		number = len(o.Columns)
		o.Columns = append(o.Columns, string(name))
		o.numbers[o.Columns[number]] = number
	}
	return number
}

// Position returns the number of the column that has no name but its place in a record, from 1.
func (o *Output) Position(place int) int {
	var name [24]byte
	return o.Column(fmt.Appendf(name[:0], "column%d", place))
}

// ID adds an id to the record that is being read.
func (o *Output) ID(role Role, start, end int, flags FieldFlags) {
	o.Fields = append(o.Fields, Field{Role: role, Flags: flags, Start: start, End: end})
}

// CountedID adds an id that is a position, and is not spelled.
func (o *Output) CountedID(role Role, number int) {
	o.Fields = append(o.Fields, Field{Role: role, Flags: Hidden | Counted, Number: number})
}

// Value adds a value, which may be empty.
func (o *Output) Value(column, start, end int, flags FieldFlags) {
	o.Fields = append(o.Fields, Field{Flags: flags, Start: start, End: end, Column: column})
}

// Emit reports the record that has the fields added since the last one.
func (o *Output) Emit(kind Kind, start, end int, flags Flags) {
	if o.sink != nil {
		o.record = Record{Kind: kind, Flags: flags, Start: start, End: end, Fields: o.Fields}
		o.sink.Record(&o.record)
	}
	o.Fields = o.Fields[:0]
}

// Unread drops any fields, and reports text that breaks the format's grammar. It
// is kept as it is, but any edges in it are missed, so users are told. It may be
// empty, to say that the file stops too soon.
func (o *Output) Unread(start, end int) {
	if o.UnreadRecords == 0 {
		o.FirstUnread = start
	}
	o.UnreadRecords++
	o.UnreadBytes += end - start
	o.Fields = o.Fields[:0]
}

// NextGraph reports the start of each graph of a file but the first.
func (o *Output) NextGraph() {
	if o.sink != nil {
		o.sink.NextGraph()
	}
}

// Repeat is a short cut for the bulk of a large file. Call it after emitting a
// record that is one line, with the start of the next line. The Sink may then
// take up to most further lines by itself, and says where they end and how many
// they were. It takes only whole lines that have the fixed text of the last one,
// natural numbers without leading zeros for ids, and one or more valueBytes for
// each value. Lists may have any number of items, and a Counted subject goes up
// by one a line. The Reader must be one that would read all such lines alike.
func (o *Output) Repeat(at, most int, valueBytes *ByteSet) (end, count int) {
	if o.repeater == nil {
		return at, 0
	}
	return o.repeater.Repeat(at, most, valueBytes)
}

// RepeatNamed is Repeat for edges whose ids are names. Every field of a line that
// the Sink takes is one or more fieldBytes, and isRecord is true of the text from its start on.
func (o *Output) RepeatNamed(at int, fieldBytes *ByteSet, isRecord func(text []byte) bool) (end int) {
	if o.repeater == nil {
		return at
	}
	return o.repeater.RepeatNamed(at, fieldBytes, isRecord)
}
