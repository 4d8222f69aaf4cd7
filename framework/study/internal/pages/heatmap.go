package pages

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// heatMap is a grid of shaded numbers. Its one hue reads the same in any vision, and in print.
type heatMap struct {
	rows, columns []string
	tiles         map[[2]string]tile
	clipped       bool
}

type tile struct {
	text     string
	darkness float64 // from 0 to 1
}

func newHeatMap() *heatMap { return &heatMap{tiles: map[[2]string]tile{}} }

func (h *heatMap) set(row, column, text string, darkness float64) {
	const mostRows, mostColumns = 200, 24
	admit := func(names *[]string, name string, most int) bool {
		if !slices.Contains(*names, name) && len(*names) < most {
			*names = append(*names, name)
		}
		return slices.Contains(*names, name)
	}
	if admit(&h.columns, column, mostColumns) && admit(&h.rows, row, mostRows) {
		h.tiles[[2]string{row, column}] = tile{text, darkness}
	} else {
		h.clipped = true
	}
}

// figure returns nil for an empty map.
func (h *heatMap) figure(name, caption string) *figure {
	if len(h.tiles) == 0 {
		return nil
	}
	if h.clipped {
		caption += " Only the first rows and columns fit; the table has all."
	}
	const slant = math.Pi / 6
	heading := textStyle(draw.XCenter)
	left, top, tileWidth, overhang := widest(h.rows)+8, vg.Length(rowHeight), max(48, widest(h.columns)+8), vg.Length(0)
	if left+tileWidth*vg.Length(len(h.columns)) > figureWidth {
		heading.Rotation, heading.XAlign = slant, draw.XLeft
		top, tileWidth, overhang = widest(h.columns)*vg.Length(math.Sin(slant))+rowHeight, 48, widest(h.columns)*vg.Length(math.Cos(slant))
	}
	return &figure{
		Name: name, Caption: caption,
		width: left + tileWidth*vg.Length(len(h.columns)) + overhang + 8, height: top + rowHeight*vg.Length(len(h.rows)) + 8,
		draw: func(c draw.Canvas) {
			corner := func(row, column float64) vg.Point {
				return vg.Point{X: c.Min.X + left + tileWidth*vg.Length(column), Y: c.Max.Y - top - rowHeight*vg.Length(row)}
			}
			for j, column := range h.columns {
				c.FillText(heading, corner(-0.5, float64(j)+0.5), label(column))
			}
			for i, row := range h.rows {
				c.FillText(textStyle(draw.XRight), corner(float64(i)+0.5, 0).Sub(vg.Point{X: 6}), label(row))
				for j, column := range h.columns {
					if t, ok := h.tiles[[2]string{row, column}]; ok {
						t.draw(c, vg.Rectangle{Min: corner(float64(i)+0.97, float64(j)+0.01), Max: corner(float64(i)+0.03, float64(j)+0.99)})
					}
				}
			}
		},
	}
}

func (t tile) draw(c draw.Canvas, area vg.Rectangle) {
	shade := func(light, dark float64) uint8 { return uint8(light + t.darkness*(dark-light)) }
	c.SetColor(color.NRGBA{R: shade(244, 8), G: shade(248, 64), B: shade(253, 129), A: 255})
	c.Fill(area.Path())
	style := textStyle(draw.XCenter)
	if t.darkness > 0.6 {
		style.Color = color.White
	}
	c.FillText(style, area.Min.Add(area.Max).Scale(0.5), t.text)
}

func (a *analysis) gapsFigure() *figure {
	h := newHeatMap()
	for i, in := range a.study.Instances {
		gaps, worst := map[int]float64{}, 0.0
		for v := range a.study.Variants {
			if gap, runs := a.meanGap(v, i); runs > 0 {
				gaps[v], worst = gap, max(worst, gap)
			}
		}
		for v, variant := range a.study.Variants {
			if gap, ok := gaps[v]; ok {
				h.set(in.Name, variant.Name, significant(gap), math.Sqrt(max(0, gap)/cmp.Or(worst, 1)))
			}
		}
	}
	return h.figure("gaps", "The mean gap of each variant on each instance, in percent. Within a row, darker is worse.")
}
