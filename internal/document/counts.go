package document

// Counts has how much there is of each thing that a block takes memory for. Its bytes
// alone say little: two may be an edge with a new vertex, and a few may imply thousands.
type Counts struct {
	Bytes    int64
	Vertices int64
	Edges    int64 // edge records and the items of lists
	Records  int64 // of any other kind
	Values   int64

	Runs      int64
	RunValues int64 // the value fields in the template of each run

	Templates      int64
	TemplateFields int64
}

// Prices has the bytes of memory that some work takes for one of each thing in Counts.
type Prices Counts

// Of returns the memory for so many things.
func (p *Prices) Of(c *Counts) int64 {
	return p.Bytes*c.Bytes + p.Vertices*c.Vertices + p.Edges*c.Edges + p.Records*c.Records + p.Values*c.Values +
		p.Runs*c.Runs + p.RunValues*c.RunValues + p.Templates*c.Templates + p.TemplateFields*c.TemplateFields
}

// Count returns the Counts of a document with so many vertices and edges. It goes by the templates and the runs
// alone, which a decoder has before all else. Those do not say which lists the items are in, so it assumes the worst.
func (d *Document) Count(vertices, edges int) Counts {
	c := Counts{
		Bytes: int64(d.Size), Vertices: int64(vertices), Edges: int64(edges),
		Runs: int64(len(d.Runs)), Templates: int64(len(d.Templates)),
	}
	type summary struct {
		headValues, itemValues int64
		isEdge                 bool
	}
	summaries := make([]summary, len(d.Templates))
	for i := range d.Templates {
		t := &d.Templates[i]
		summaries[i] = summary{valueFields(t.Head), valueFields(t.Item), t.IsEdge()}
		c.TemplateFields += int64(len(t.Head) + len(t.Item))
	}
	items, itemValues := c.Edges, int64(0)
	for _, run := range d.Runs {
		s, records := &summaries[run.Template], int64(run.Count)
		if s.isEdge {
			items -= records
		} else {
			c.Records += records
		}
		c.Values += records * s.headValues
		c.RunValues += s.headValues + s.itemValues
		itemValues = max(itemValues, s.itemValues)
	}
	c.Values += max(items, 0) * itemValues
	return c
}

func valueFields(fields []Field) (values int64) {
	for i := range fields {
		if fields[i].Role == Value {
			values++
		}
	}
	return values
}

// MostVertices returns a bound on the vertices of a document that is freshly parsed.
func (d *Document) MostVertices() int {
	mentions, above := 0, uint32(0)
	for _, sequence := range [][]uint32{d.Sources, d.Targets, d.Vertices, d.Heads} {
		for _, id := range sequence {
			if id < Named {
				mentions, above = mentions+1, max(above, id+1)
			}
		}
	}
	return d.IDs.Len() + int(min(int64(mentions), int64(above)))
}
