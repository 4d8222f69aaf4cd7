package main

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

// tiles emits the kernels of package gaintable. A tile's gains fill four vectors.
func tiles() {
	addRow("8to16", 8, 16)
	addRow("16to32", 16, 32)
	addRow("32", 32, 32)
	addRow("64", 64, 64)
	for _, width := range []int{16, 32, 64} {
		highest(width)
	}
}

func eachTile(name string, body func(tile scalar)) {
	next := argument(param("tiles").Base())
	repeat(name, argument(param("tiles").Len()), func() { body(compute("MOVWU.P 4(%v)", next)) })
}

func inTile(base, tile scalar) scalar { return compute("ADD %v<<%d, %v", tile, spec.TileShift, base) }

// countIfSet adds 1 to count unless r is 0.
func countIfSet(r, count scalar) {
	emit("CMP $0, %v", r)
	emit("CINC NE, %v, %[1]v", count)
}

func addRow(name string, weightWidth, width int) {
	function("add"+name+"NEON", spec.AddRowSignature(weightWidth, width), func() {
		gains, masks := argument(param("gains").Base()), argument(param("masks").Base())
		weights := argument(param("weights").Base())
		isWatched := argument(param("isWatched").Base())
		added := argument(param("added").Base())
		count := compute("MOVD $0")
		own := broadcast(width, argument(param("own")))
		zero := filled(1, 0)[0]

		eachTile("tile", func(tile scalar) {
			row := load(4*weightWidth/width, weights, 0)
			emit("ADD $%d, %v", 16*len(row), weights)
			if weightWidth < width {
				row = widen(weightWidth, row...)
			}
			at := inTile(gains, tile)
			sums := load(4, at, 0)
			for i, differs := range load(4, inTile(masks, tile), 0) {
				eor.update(differs, own)
				add.of(width).update(sums[i], sub.of(width).update(eor.update(row[i], differs), differs))
			}
			store(sums, at, 0)

			// List the tile without a branch: it counts if it has a positive gain and was not watched.
			for _, sum := range sums {
				cmgt.of(width).update(sum, zero)
			}
			positive := pairwise(umaxp.of(32), pairwise(orr, pairwise(orr, sums)))[0]
			was := compute("MOVBU (%v)(%v)", isWatched, tile)
			is := compute("MOVD $0")
			countIfSet(lowWord(positive), is)
			emit("ORR %v, %v", was, is)
			emit("MOVB %v, (%v)(%v)", is, isWatched, tile)
			emit("MOVW %v, (%v)(%v<<2)", tile, added, count)
			emit("ADD %v, %v", compute("SUB %v, %v", was, is), count)
		})
		setResult(0, count)
	})
}

func highest(width int) {
	raise := func(top, other vector) {
		if width < 64 {
			smax.of(width).update(top, other)
		} else {
			scope(func() { bit.into(top, other, cmgt.of(width).on(other, top)) })
		}
	}
	function(fmt.Sprint("highest", width, "NEON"), spec.HighestSignature(width), func() {
		gains := argument(param("gains").Base())
		ties := argument(param("ties").Base())
		tops := load(4, inTile(gains, compute("MOVWU (%v)", argument(param("tiles").Base()))), 0)
		eachTile("raise", func(tile scalar) {
			for i, gain := range load(4, inTile(gains, tile), 0) {
				raise(tops[i], gain)
			}
		})
		top := tops[0]
		for _, other := range tops[1:] {
			raise(top, other)
		}
		for turn := 8; turn >= width/8; turn /= 2 { // which leaves the highest in every element
			emit("VEXT $%d, %v.B16, %[2]v.B16, %v.B16", turn, top, tops[1])
			raise(top, tops[1])
		}
		setResult(0, lowWord(top))

		count := compute("MOVD $0")
		bitOfByte := broadcast(64, compute("MOVD $0x8040201008040201"))
		eachTile("list", func(tile scalar) {
			equal := load(4, inTile(gains, tile), 0)
			for _, gain := range equal {
				cmeq.of(width).update(gain, top)
			}
			equal = toBytes(width, equal)
			for _, mask := range equal {
				and.update(mask, bitOfByte)
			}
			for range 3 {
				equal = pairwise(addp.of(8), equal)
			}
			gainsInTile := 8 * spec.TileBytes / width
			vertices := compute("AND $%d, %v", 1<<gainsInTile-1, lowWord(equal[0]))
			emit("STPW (%v, %v), (%v)", tile, vertices, compute("ADD %v<<3, %v", count, ties))
			countIfSet(vertices, count)
		})
		setResult(1, count)
	})
}
