package main

import (
	"math"
	"slices"
	"strings"
)

// A survey is the results arranged by file and setting.
type survey struct {
	files, settings []string // in the order measured
	plainBytes      map[string]int64
	measured        map[trial]result
	refused         []result
	// The settings that sizes and times are compared with.
	sizeBase, timeBase string
}

type trial struct{ file, setting string }

func newSurvey(results []result) survey {
	s := survey{plainBytes: map[string]int64{}, measured: map[trial]result{}}
	for _, r := range results {
		if _, seen := s.plainBytes[r.file]; !seen {
			s.files = append(s.files, r.file)
			s.plainBytes[r.file] = r.plainBytes
		}
		if !slices.Contains(s.settings, r.setting) {
			s.settings = append(s.settings, r.setting)
		}
		if r.refusal != "" {
			s.refused = append(s.refused, r)
		} else {
			s.measured[trial{r.file, r.setting}] = r
		}
	}
	s.sizeBase = s.base("xz -6", "xz ")
	s.timeBase = s.base("gzip -6", "gzip ")
	return s
}

// base returns the setting wanted, or else another of its program, or else the first.
func (s survey) base(wanted, program string) string {
	if slices.Contains(s.settings, wanted) {
		return wanted
	}
	return s.settings[max(0, slices.IndexFunc(s.settings, func(name string) bool { return strings.HasPrefix(name, program) }))]
}

// A total is one setting over many files. Times add up, and memory is the most for any file.
type total struct {
	files                int
	meanBytes            float64 // geometric, so that a ratio of means is the mean of the ratios
	compress, decompress cost
}

// total sums a setting over the files that both it and other took, so that a
// codec that refuses some is compared like for like.
func (s survey) total(setting, other string) total {
	var t total
	var logSum float64
	for _, file := range s.files {
		r, ok := s.measured[trial{file, setting}]
		if _, both := s.measured[trial{file, other}]; !ok || !both {
			continue
		}
		t.files++
		logSum += math.Log(float64(r.packedBytes))
		t.compress = t.compress.then(r.compress)
		t.decompress = t.decompress.then(r.decompress)
	}
	if t.files > 0 {
		t.meanBytes = math.Exp(logSum / float64(t.files))
	}
	return t
}

func (c cost) then(next cost) cost {
	return cost{c.wall + next.wall, c.cpu + next.cpu, max(c.peakBytes, next.peakBytes)}
}
