package pages

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/stats"
)

// split divides the instances of a study into parts.
type split struct {
	by     string
	parts  []string
	partOf []int // for each instance
	// feature is what the parts are ranges of. It is nil for groups.
	feature func(study.Instance) float64
}

func verticesOf(in study.Instance) float64 { return float64(in.Vertices) }

// densityOf returns the share of the pairs of vertices that are joined, in percent.
func densityOf(in study.Instance) float64 {
	n := float64(in.Vertices)
	return 100 * float64(in.Edges) / max(1, n*(n-1)/2)
}

// splits returns those that the instances allow, less any that divides them as an earlier one does.
func (a *analysis) splits() (splits []*split) {
	bySize := a.inHalves("size", verticesOf, func(n float64) string { return fmt.Sprintf("%.0f vertices", n) })
	byDensity := a.inHalves("density", densityOf, func(d float64) string { return significant(d) + "% density" })
	for _, s := range []*split{a.byGroup(), bySize, byDensity} {
		if s != nil && !slices.ContainsFunc(splits, s.isLike) {
			splits = append(splits, s)
		}
	}
	return splits
}

func (s *split) isLike(other *split) bool {
	pairs := map[[2]int]bool{}
	for i, part := range s.partOf {
		pairs[[2]int{part, other.partOf[i]}] = true
	}
	return len(pairs) == len(s.parts) && len(pairs) == len(other.parts)
}

// byGroup returns nil unless there are several groups.
func (a *analysis) byGroup() *split {
	s := &split{by: "group"}
	for _, in := range a.study.Instances {
		group := cmp.Or(in.Group, "ungrouped")
		if !slices.Contains(s.parts, group) {
			s.parts = append(s.parts, group)
		}
		s.partOf = append(s.partOf, slices.Index(s.parts, group))
	}
	if len(s.parts) < 2 {
		return nil
	}
	return s
}

// inHalves divides the instances as near to the median of a feature as it can. It returns nil if a half would be too small
// for a test, or if the feature varies so little that the halves would differ only by the chance of a generator.
func (a *analysis) inHalves(by string, feature func(study.Instance) float64, inWords func(float64) string) *split {
	const leastRatio = 1.2
	var sorted []float64
	for _, in := range a.study.Instances {
		sorted = append(sorted, feature(in))
	}
	slices.Sort(sorted)
	n := len(sorted)
	lower := 0 // the size of that half
	for size := stats.FewestInGroup; size <= n-stats.FewestInGroup; size++ {
		differs := sorted[size-1] < sorted[size] && stats.Mean(sorted[size:]) >= leastRatio*stats.Mean(sorted[:size])
		if min(size, n-size) > min(lower, n-lower) && differs {
			lower = size
		}
	}
	if lower == 0 {
		return nil
	}

	s := &split{by: by, feature: feature, parts: []string{"up to " + inWords(sorted[lower-1]), "from " + inWords(sorted[lower])}}
	for _, in := range a.study.Instances {
		part := 0
		if feature(in) >= sorted[lower] {
			part = 1
		}
		s.partOf = append(s.partOf, part)
	}
	return s
}

// divide deals some samples to the parts of a split, which may be nil, by the instance of each.
func divide[T any](s *split, samples []T, instances []int) [][]T {
	if s == nil {
		return nil
	}
	parts := make([][]T, len(s.parts))
	for i, sample := range samples {
		part := s.partOf[instances[i]]
		parts[part] = append(parts[part], sample)
	}
	return parts
}

// breakdown is one contrast within each part of a split.
type breakdown struct {
	whole  *contrast
	split  *split
	parts  []*contrast
	differ stats.Test // that the parts differ, after Holm's correction over all breakdowns
}

// breakDown splits each main effect, each comparison that gets a verdict, and each parameter of a sweep.
func (a *analysis) breakDown() (breakdowns []*breakdown) {
	splits := a.splits()
	if len(splits) == 0 {
		return nil
	}
	wholes := slices.DeleteFunc(slices.Concat(a.effects, a.comparisons), func(c *contrast) bool { return !a.standsAlone(c) })
	for _, s := range a.sweeps {
		for _, r := range s.responses {
			wholes = append(wholes, a.ends(s, r))
		}
	}

	var family []*stats.Test
	for _, whole := range wholes {
		for _, s := range splits {
			b := &breakdown{whole: whole, split: s}
			divided := divide(s, whole.differences, whole.instances)
			b.differ = stats.GroupsDiffer(divided...)
			for _, differences := range divided {
				part := (&contrast{factors: whole.factors, differences: differences}).tested()
				part.mean = stats.EstimateMean(differences)
				b.parts = append(b.parts, part)
			}
			breakdowns = append(breakdowns, b)
			family = append(family, &b.differ)
			holmAdjust(b.parts)
		}
	}
	stats.Holm(family)
	return breakdowns
}
