package main

import (
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

var (
	saddw  = instruction{"saddw", 0x0e201000} // adds the low half of a narrow vector to a wide one
	saddw2 = instruction{"saddw2", 0x4e201000}
	ssubw  = instruction{"ssubw", 0x0e203000}
	ssubw2 = instruction{"ssubw2", 0x4e203000}
	sshl   = instruction{"sshl", 0x4e204400} // shifts to the right by a negative count
)

func panels() {
	addRows(8)
	addRows(16)
	candidates()
	advance()
}

// eachRow emits a loop over a list of rows, which may be empty. The body gets where each begins in the panel.
func eachRow(list, name string, panel, rowBytes scalar, body func(row scalar)) {
	scope(func() {
		next, left := argument(param(list).Base()), argument(param(list).Len())
		emit("CBZ %v, %sDone", left, name)
		repeat(name, left, func() {
			row := compute("MOVWU.P 4(%v)", next)
			emit("MUL %v, %v", rowBytes, row)
			emit("ADD %v, %v", panel, row)
			body(row)
		})
		label(name + "Done")
	})
}

// addRows sums in 16 registers of twice the weights' size, which hold a panel of int8, or half of one of int16.
func addRows(weightWidth int) {
	function(fmt.Sprint("add", weightWidth, "NEON"), spec.AddRowsSignature(weightWidth), func() {
		fields, panel := argument(param("fields")), argument(param("panel").Base())
		rowBytes := compute("LSL $%d, %v", weightWidth/8-1, argument(param("stride")))
		const rowVectors = 8
		perPass := rowVectors * 128 / weightWidth
		for first := 0; first < spec.PanelWidth; first += perPass {
			scope(func() {
				sums := filled(2*rowVectors, 0)
				accumulate := func(low, high instruction) func(scalar) {
					return func(row scalar) {
						for i, weights := range load(rowVectors, row, first*weightWidth/8) {
							low.of(weightWidth).update(sums[2*i], weights)
							high.of(weightWidth).update(sums[2*i+1], weights)
						}
					}
				}
				eachRow("plus", fmt.Sprint("plus", first), panel, rowBytes, accumulate(saddw, saddw2))
				eachRow("minus", fmt.Sprint("minus", first), panel, rowBytes, accumulate(ssubw, ssubw2))
				addTwice(sums, 2*weightWidth, fields, 4*first)
			})
		}
	})
}

// addTwice adds twice some sums to the int32 at an address.
func addTwice(sums []vector, width int, base scalar, offset int) {
	for pair := range slices.Chunk(sums, 2) {
		scope(func() {
			if width == 16 {
				pair = widen(width, pair...)
			}
			fields := load(len(pair), base, offset)
			for i, sum := range pair {
				add.of(32).update(fields[i], add.of(32).update(sum, sum))
			}
			store(fields, base, offset)
			offset += 16 * len(fields)
		})
	}
}

// returnBits emits the code for a panel, four vectors at a time, and returns the masks that those give as two words of bits.
func returnBits(masksAt func(offset int) []vector) {
	bitOfByte := broadcast(64, compute("MOVD $0x8040201008040201"))
	for word := range spec.PanelWidth / 64 {
		scope(func() {
			bytes := newVectors(4)
			for i, into := range bytes {
				scope(func() { and.into(into, toBytes(32, masksAt(256*word+64*i))[0], bitOfByte) })
			}
			for range 3 {
				bytes = pairwise(addp.of(8), bytes)
			}
			setResult(word, lowWord(bytes[0]))
		})
	}
}

func candidates() {
	function("candidatesNEON", spec.CandidatesSignature, func() {
		fields, masks, least := argument(param("fields")), argument(param("masks")), argument(param("least"))
		returnBits(func(offset int) []vector {
			gains, floors := load(4, fields, offset), load(4, least, offset)
			for i, mask := range load(4, masks, offset) {
				sub.of(32).update(eor.update(gains[i], mask), mask)
				cmgt.of(32).update(gains[i], floors[i])
			}
			return gains
		})
	})
}

// clamper returns a function that keeps each element of a vector within a limit and its negation.
func clamper(limit scalar) func(from, to vector) vector {
	high := broadcast(32, limit)
	low := neg.of(32).on(high)
	return func(from, to vector) vector { return smax.of(32).update(smin.of(32).into(to, from, high), low) }
}

func advance() {
	function("advanceNEON", spec.AdvanceSignature, func() {
		positions, speeds := argument(param("positions")), argument(param("speeds"))
		pulls, fields := argument(param("pulls")), argument(param("fields"))
		fieldShift := broadcast(32, compute("NEG %v", argument(param("shift"))))
		forceShift := broadcast(32, compute("MOVD $%d", -spec.PullBits))
		coupling := broadcast(32, argument(param("coupling")))
		clampField := clamper(argument(param("limit")))
		clampPosition := clamper(compute("MOVD $%d", spec.Wall))
		zero := filled(1, 0)[0]

		returnBits(func(offset int) []vector {
			position, speed := load(4, positions, offset), load(4, speeds, offset)
			force, next := load(4, fields, offset), load(4, pulls, offset) // next holds the pulls until it is needed
			for i := range position {
				clampField(sshl.of(32).update(force[i], fieldShift), force[i])
				mla.of(32).into(mul.of(32).update(force[i], coupling), next[i], position[i])
				sub.of(32).update(speed[i], sshl.of(32).update(force[i], forceShift))

				free := add.of(32).into(force[i], position[i], speed[i])
				clampPosition(free, next[i])
				and.update(speed[i], cmeq.of(32).update(free, next[i]))
				cmgt.of(32).into(position[i], zero, eor.update(position[i], next[i]))
			}
			store(next, positions, offset)
			store(speed, speeds, offset)
			return position
		})
	})
}
