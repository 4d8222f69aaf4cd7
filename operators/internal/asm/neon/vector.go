package main

import (
	"fmt"
	"math/bits"
	"slices"
)

// instruction is a vector instruction as a machine word, since Go's assembler knows few of them.
// Its operands are in Arm's order, with the destination first.
type instruction struct {
	name string
	word uint32
}

// These take a width; see [instruction.of].
var (
	abs     = instruction{"abs", 0x4e20b800}
	add     = instruction{"add", 0x4e208400}
	addp    = instruction{"addp", 0x4e20bc00}
	cmeq    = instruction{"cmeq", 0x6e208c00}
	cmge    = instruction{"cmge", 0x4e203c00}
	cmgt    = instruction{"cmgt", 0x4e203400}
	cmtst   = instruction{"cmtst", 0x4e208c00}
	mla     = instruction{"mla", 0x4e209400}
	mls     = instruction{"mls", 0x6e209400}
	mul     = instruction{"mul", 0x4e209c00}
	neg     = instruction{"neg", 0x6e20b800}
	smax    = instruction{"smax", 0x4e206400}
	smin    = instruction{"smin", 0x4e206c00}
	sqdmulh = instruction{"sqdmulh", 0x4e20b400}
	sub     = instruction{"sub", 0x6e208400}
	uadalp  = instruction{"uadalp", 0x6e206800}
	uaddlp  = instruction{"uaddlp", 0x6e202800}
	umaxp   = instruction{"umaxp", 0x6e20a400}
	uzp1    = instruction{"uzp1", 0x4e001800}
	zip1    = instruction{"zip1", 0x4e003800}
	zip2    = instruction{"zip2", 0x4e007800}
)

// These work on bits, or on float32.
var (
	and    = instruction{"and", 0x4e201c00}
	bit    = instruction{"bit", 0x6ea01c00}
	cnt    = instruction{"cnt", 0x4e205800}
	eor    = instruction{"eor", 0x6e201c00}
	orr    = instruction{"orr", 0x4ea01c00}
	fadd   = instruction{"fadd", 0x4e20d400}
	faddp  = instruction{"faddp", 0x6e20d400}
	fcmge  = instruction{"fcmge", 0x6e20e400}
	fcmgt  = instruction{"fcmgt", 0x6ea0e400}
	fdiv   = instruction{"fdiv", 0x6e20fc00}
	fmul   = instruction{"fmul", 0x6e20dc00}
	fsqrt  = instruction{"fsqrt", 0x6ea1f800}
	fsub   = instruction{"fsub", 0x4ea0d400}
	scvtf  = instruction{"scvtf", 0x4e21d800}
	halve  = instruction{"sqshrn.1", 0x0f0f9400}  // int16 to int8, saturating, into the low half
	halve2 = instruction{"sqshrn2.1", 0x4f0f9400} // and into the high half
)

// of returns the instruction for sources whose elements have so many bits.
func (i instruction) of(width int) instruction {
	return instruction{fmt.Sprint(i.name, ".", width), i.word | uint32(bits.TrailingZeros(uint(width/8)))<<22}
}

// into emits the instruction, and returns its destination.
func (i instruction) into(operands ...vector) vector {
	for place, v := range operands {
		i.word |= uint32(v) << [...]int{0, 5, 16}[place]
	}
	emit("WORD $%#08x // %s %v", i.word, i.name, operands)
	return operands[0]
}

// on emits the instruction with a new destination.
func (i instruction) on(sources ...vector) vector {
	return i.into(append([]vector{newVector()}, sources...)...)
}

// update emits the instruction with its first source as its destination.
func (i instruction) update(sources ...vector) vector {
	return i.into(append([]vector{sources[0]}, sources...)...)
}

// widen extends the signed elements of some vectors to twice their width. It overwrites its sources.
func widen(width int, narrow ...vector) (wide []vector) {
	word := 0x0f00a400 | uint32(width)<<16
	for _, v := range narrow {
		low := instruction{fmt.Sprint("sxtl.", width), word}.on(v)
		wide = append(wide, low, instruction{fmt.Sprint("sxtl2.", width), word | 1<<30}.update(v))
	}
	return wide
}

// pairwise returns half as many vectors, each made of two. A lone vector is paired with itself.
func pairwise(i instruction, all []vector) (half []vector) {
	for pair := range slices.Chunk(all, 2) {
		half = append(half, i.update(pair[0], pair[len(pair)-1]))
	}
	return half
}

// toBytes narrows masks to a byte each.
func toBytes(width int, masks []vector) []vector {
	for ; width > 8; width /= 2 {
		masks = pairwise(uzp1.of(width/2), masks)
	}
	return masks
}

// filled returns new vectors with one byte throughout.
func filled(count int, value uint8) []vector {
	all := newVectors(count)
	for _, v := range all {
		emit("VMOVI $%d, %v.B16", value, v)
	}
	return all
}

var arrangements = map[int]string{8: "B16", 16: "H8", 32: "S4", 64: "D2"}

// broadcast returns a new vector with the low bits of r in each element.
func broadcast(width int, r scalar) vector {
	v := newVector()
	emit("VDUP %v, %v.%s", r, v, arrangements[width])
	return v
}

// broadcastNext returns a new vector with what r points to in each element, and moves r on.
func broadcastNext(width int, r scalar) vector {
	v := newVector()
	emit("VLD1R.P %d(%v), [%v.%s]", width/8, r, v, arrangements[width])
	return v
}

func lowWord(v vector) scalar { return compute("VMOV %v.D[0]", v) }
