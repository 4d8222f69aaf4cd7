package pages

import (
	"fmt"
	"image/color"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cutwork-dev/cutwork/framework/study/internal/stats"
)

// ranksFigure is a critical-difference diagram where there is a test for it and room, and otherwise a dot for each variant.
func (a *analysis) ranksFigure() *figure {
	const mostInDiagram = 20
	if a.isOneSweep() {
		return nil // the response says more
	}
	if a.ranking.Friedman.Reason == "" && len(a.variants) <= mostInDiagram {
		d := rankDiagram{critical: a.ranking.CriticalDifference}
		for _, v := range a.byRank() {
			d.names = append(d.names, shortened(a.study.Variants[v].Name, 30))
			d.ranks = append(d.ranks, a.ranking.MeanRanks[v])
		}
		return d.figure()
	}

	d := forestPlot{origin: 1}
	for _, v := range a.byRank() {
		if a.blocks > 0 && len(a.variants) > 1 {
			d.rows = append(d.rows, dot{
				name:     label(a.study.Variants[v].Name),
				Estimate: stats.Estimate{Value: a.ranking.MeanRanks[v], Reason: "no interval"},
				filled:   a.ranking.AgainstBest[v].Significant(),
			})
		}
	}
	return d.figure("ranks", "Mean rank, where 1 is best", "Mean ranks. A filled dot ranks significantly below the best variant.")
}

// rankDiagram is the critical-difference diagram of Demšar (2006, Journal of Machine Learning Research 7).
type rankDiagram struct {
	names    []string
	ranks    []float64 // in rising order
	critical float64
}

// cliques returns the first and the last of each longest stretch of variants that cannot be told apart.
func (d rankDiagram) cliques() (cliques [][2]int) {
	covered := 0
	for first, rank := range d.ranks {
		last := first
		for last+1 < len(d.ranks) && d.ranks[last+1]-rank <= d.critical {
			last++
		}
		if last > max(first, covered) {
			cliques = append(cliques, [2]int{first, last})
			covered = last
		}
	}
	return cliques
}

func (d rankDiagram) figure() *figure {
	const (
		aboveAxis = 48 // for the ticks and the critical difference
		barPitch  = 7
		tick      = 4
	)
	cliques := d.cliques()
	onLeft := (len(d.names) + 1) / 2
	labels := make([]string, len(d.names))
	for i, name := range d.names {
		labels[i] = fmt.Sprintf("%s (%.2f)", name, d.ranks[i])
	}
	leftRoom, rightRoom := widest(labels[:onLeft])+12, widest(labels[onLeft:])+12
	belowBars := vg.Length(barPitch * (len(cliques) + 1))
	thin := draw.LineStyle{Color: color.Black, Width: 0.7}

	paint := func(c draw.Canvas) {
		left, right := c.Min.X+leftRoom, c.Max.X-rightRoom
		x := func(rank float64) vg.Length { return left + (right-left)*vg.Length((rank-1)/float64(len(d.ranks)-1)) }
		axis := c.Max.Y - aboveAxis
		c.StrokeLine2(thin, left, axis, right, axis)
		for rank := 1; rank <= len(d.ranks); rank++ {
			at := x(float64(rank))
			c.StrokeLine2(thin, at, axis, at, axis+tick)
			c.FillText(textStyle(draw.XCenter), vg.Point{X: at, Y: axis + tick + 7}, strconv.Itoa(rank))
		}

		scale, scaleEnd := c.Max.Y-18, min(x(1+d.critical), c.Max.X)
		c.StrokeLines(thin, []vg.Point{{X: left, Y: scale - tick}, {X: left, Y: scale}, {X: scaleEnd, Y: scale}, {X: scaleEnd, Y: scale - tick}})
		c.FillText(textStyle(draw.XLeft), vg.Point{X: left, Y: scale + 8}, fmt.Sprintf("Critical difference: %.2f", d.critical))

		for i, rank := range d.ranks {
			// A browser's font may be wider than ours, and text then grows to the right.
			row := i
			lineEnd := left - 6
			nameStart := c.Min.X
			if i >= onLeft {
				row = len(d.ranks) - 1 - i
				lineEnd = right + 6
				nameStart = right + 10
			}
			y := axis - belowBars - rowHeight*(vg.Length(row)+0.5)
			c.StrokeLines(thin, []vg.Point{{X: x(rank), Y: axis}, {X: x(rank), Y: y}, {X: lineEnd, Y: y}})
			c.FillText(textStyle(draw.XLeft), vg.Point{X: nameStart, Y: y}, labels[i])
		}
		for i, clique := range cliques {
			y := axis - barPitch*vg.Length(i+1)
			c.StrokeLine2(draw.LineStyle{Color: palette[0], Width: 3}, x(d.ranks[clique[0]])-3, y, x(d.ranks[clique[1]])+3, y)
		}
	}
	return &figure{
		Name: "ranks",
		Caption: "A critical-difference diagram of the mean ranks, where 1 is best. A bar joins variants whose ranks cannot be told apart, " +
			"at the 5% level with Holm's correction over all pairs.",
		width:  figureWidth,
		height: aboveAxis + belowBars + rowHeight*vg.Length(onLeft) + 12,
		draw:   paint,
	}
}
