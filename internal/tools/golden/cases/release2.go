package cases

import (
	"path"
	"slices"
)

// The folders of the archives that the second release added.
const (
	Release2 = "release2/"

	// Large has those whose models start only at a size that takes long to decode.
	Large = Release2 + "large/"
)

// secondRelease has the cases for what decoders have learned since the first.
func secondRelease(first []Case) []Case {
	all := slices.Concat(again(first), readings(), tars(), chains(), relatedColumns(), texts(), starModels(), shortcuts(), large())
	for i := range all {
		all[i].Name = Release2 + all[i].Name
	}
	return all
}

// again returns the cases of the first release that reach a new model when today's encoders are given them.
func again(first []Case) (all []Case) {
	patterns := []string{
		"levels/ratings-[19]", "levels/web-[1-46-9]", "levels/zstd-[167]",
		"modes/empty", "modes/stored", "modes/blocks*", "modes/members*", "modes/graph*", "modes/structure*", "modes/seekable*",
		"modes/memory-marked",
		"engines/copy-crawl-6", "engines/copy-road-3", "engines/copy-social-3", "engines/copy-tables-web",
		"engines/ask-social-[78]", "engines/ask-crawl-7", "engines/ask-road-8", "engines/ask-social-undirected-9",
		"forms/*", "ids/*-6", "ids/urls-9", "columns/*-6", "columns/long-text-1", "columns/s*-9", "columns/p*-9", "columns/dates-9",
		"order/rows-shuffled-6", "order/messages-6", "plugins/szip/text-9", "plugins/webgraph/seekable", "plugins/naor/structure",
	}
	for _, c := range first {
		if slices.ContainsFunc(patterns, func(pattern string) bool {
			matches, _ := path.Match(pattern, c.Name)
			return matches
		}) {
			c.ArchiveOnly = true
			all = append(all, c)
		}
	}
	return all
}
