package maxcut

import "sync"

// columns hold a graph's constraints by variable, so that a check reads the terms of only those bits that are 1.
type columns struct {
	entries [][]columnEntry
	bounds  []bounds  // of each row
	sums    sync.Pool // of *[]int64, with a zero for each row
}

type columnEntry struct {
	row         int
	coefficient int64
}

type bounds struct{ lower, upper int64 }

var columnsOf = NewView(func(g *Graph) *columns {
	rows := g.constraints.Rows
	c := &columns{entries: make([][]columnEntry, g.constraints.Variables), bounds: make([]bounds, len(rows))}
	for i, row := range rows {
		c.bounds[i] = bounds{lower: row.Lower, upper: row.Upper}
		for at, v := range row.Vertices {
			c.entries[v] = append(c.entries[v], columnEntry{row: i, coefficient: row.Coefficients[at]})
		}
	}
	c.sums.New = func() any { return new(make([]int64, len(rows))) }
	return c
})

// violation returns what [Constraints.Violation] does.
func (c *columns) violation(cut Sides) (rows int, excess int64) {
	scratch := c.sums.Get().(*[]int64)
	defer c.sums.Put(scratch)
	sums := *scratch
	defer clear(sums)

	zero := cut.At(cut.length - 1)
	for v, column := range c.entries {
		if cut.At(v) == zero {
			continue
		}
		for _, e := range column {
			sums[e.row] += e.coefficient
		}
	}
	for i, b := range c.bounds {
		if sum := sums[i]; sum < b.lower || sum > b.upper {
			rows++
			excess = min(MaxTotalWeight, excess+max(b.lower-sum, sum-b.upper))
		}
	}
	return rows, excess
}
