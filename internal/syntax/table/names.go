package table

// EndsByHeading returns the columns, from 0, whose headings name a source and a target.
// It is for tables that are not text, so that the same headings serve in all.
func EndsByHeading(headings []string) (source, target int, ok bool) {
	names := make([]string, len(headings))
	for i, heading := range headings {
		names[i] = plainName([]byte(heading))
	}
	return namedEnds(names)
}
