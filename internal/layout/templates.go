package layout

import (
	"slices"

	"github.com/gcz/gcz/internal/document"
	"github.com/gcz/gcz/internal/document/word"
	"github.com/gcz/gcz/internal/entropy"
	"github.com/gcz/gcz/internal/layout/column"
)

// This file codes the templates in model 1 of the Text section. Each value field
// names its column, so records of any number of templates can share one.

// followers are the columns that have come after some column, the latest first.
type followers struct {
	columns []int
	isNext  [mostFollowers]entropy.Bit // by rank
}

const mostFollowers = 6

type templateCoder struct {
	*column.Coder
	counts   [2]entropy.Number // of the fields in a head and in an item
	flags    [3]entropy.Bit
	roles    [document.Roles][document.Roles]entropy.Bit // by the role before
	pads     [8]entropy.Bit
	isNew    entropy.Bit
	literals []*string

	// By column: what it describes, and the columns that followed it. The
	// stray column stands for the start of a head or an item.
	subjects  []subject
	followers []followers
	isUsual   [mostFollowers]entropy.Bit // by rank: where the Bits of each column start from

	fieldsLeft int // negative once there have been too many
	failed     bool
}

// codeTemplates codes the fields of each template, then all their fixed text as one column.
func codeTemplates(c *column.Coder, given []document.Template, size, fields int) ([]document.Template, error) {
	t := templateCoder{Coder: c, subjects: []subject{nothing}, followers: make([]followers, 1), fieldsLeft: fields}
	count := c.Number(new(entropy.Number), uint64(len(given)-1))
	if count >= mostTemplates || count > uint64(size)+fewTemplates {
		return nil, errCorrupt
	}
	templates := make([]document.Template, 1+count)
	copy(templates, document.NewTemplates())
	copy(templates, given)
	for i := document.StrayTemplate + 1; i < len(templates) && !t.failed; i++ {
		t.code(&templates[i])
	}
	if t.fieldsLeft < 0 {
		return nil, errTooMany
	}
	if t.failed {
		return nil, errCorrupt
	}
	return templates, codeLiterals(c, t.literals)
}

func (c *templateCoder) code(t *document.Template) {
	t.Implied = c.Flag(&c.flags[0], t.Implied)
	t.Undirected = c.Flag(&c.flags[1], t.Undirected)
	if c.Flag(&c.flags[2], t.Packing != document.NotPacked) {
		t.Packing = 1 + document.Packing(c.Uniform(uint32(t.Packing-1), uint32(document.Packings-1)))
	}
	t.Head = c.codeFields(&c.counts[0], t.Head)
	t.Item = c.codeFields(&c.counts[1], t.Item)
	c.literals = appendEndings(c.literals, t)
	c.codeColumns(t.Head, subjectOf(t))
	c.codeColumns(t.Item, edges)
	c.failed = c.failed || !t.Valid()
}

func (c *templateCoder) codeFields(counts *entropy.Number, given []document.Field) []document.Field {
	count := c.Number(counts, uint64(len(given)))
	if c.fieldsLeft < 0 || count > uint64(c.fieldsLeft) {
		c.failed, c.fieldsLeft = true, -1
		return nil
	}
	c.fieldsLeft -= int(count)
	fields := make([]document.Field, count)
	copy(fields, given)
	role := document.Vertex
	for i := range fields {
		f := &fields[i]
		role = document.Role(c.Symbol(c.roles[role][:], uint32(f.Role)))
		f.Role = role
		f.Pad = document.Pad(c.Symbol(c.pads[:], uint32(f.Pad)))
		c.failed = c.failed || f.Pad >= document.Pads || f.Width > document.MaxWidth || f.Pad == document.Hidden && role == document.Value
		if f.Pad.HasWidth() {
			f.Width = int(c.Uniform(uint32(min(f.Width, document.MaxWidth)), document.MaxWidth+1))
		}
		c.literals = append(c.literals, &f.Before)
	}
	return fields
}

// codeColumns codes the column of each value field.
func (c *templateCoder) codeColumns(fields []document.Field, about subject) {
	previous := document.StrayColumn
	for i := 0; i < len(fields) && !c.failed; i++ {
		if fields[i].Role != document.Value {
			continue
		}
		number := c.codeColumn(&c.followers[previous], fields[i].Column)
		if number == len(c.subjects) {
			c.subjects, c.followers = append(c.subjects, about), append(c.followers, followers{})
		}
		c.failed = number == document.StrayColumn || number >= mostColumns || c.subjects[number] != about
		fields[i].Column = number
		previous = number
	}
}

// codeColumn codes a column as one of the followers, the next new one, or any other.
func (c *templateCoder) codeColumn(f *followers, number int) int {
	for rank, usual := range f.columns {
		if c.Inherit(&f.isNext[rank], &c.isUsual[rank], entropy.BitOf(number == usual)) == 1 {
			copy(f.columns[1:], f.columns[:rank])
			f.columns[0] = usual
			return usual
		}
	}
	switch known := len(c.subjects); {
	case c.Flag(&c.isNew, number == known):
		number = known
	case !c.Decoding() && number > known:
		number = document.StrayColumn // columns must be numbered as they first come
	default:
		number = int(c.Uniform(uint32(number), uint32(known)))
	}
	f.columns = slices.Insert(f.columns[:min(len(f.columns), mostFollowers-1)], 0, number)
	return number
}

// appendEndings adds the fixed text that comes after the fields.
func appendEndings(literals []*string, t *document.Template) []*string {
	if t.IsList() {
		return append(literals, &t.Tail, &t.Separator, &t.EmptyTail)
	}
	return append(literals, &t.Tail)
}

func codeLiterals(c *column.Coder, literals []*string) error {
	var texts word.List
	for i := 0; i < len(literals) && !c.Decoding(); i++ {
		texts.Append([]byte(*literals[i]))
	}
	texts, err := c.CodeShort(texts, len(literals))
	for i := 0; i < len(literals) && err == nil; i++ {
		*literals[i] = string(texts.Bytes(i, new([8]byte)))
	}
	return err
}
