// Command tiles generates the x86 kernels of package gaintable, whose portable.go is the specification.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

func main() {
	for _, set := range []instructionSet{avx512{}, avx2{}} {
		add(set, "8to16", 8, 16)
		add(set, "16to32", 16, 32)
		add(set, "32", 32, 32)
		add(set, "64", 64, 64)
		for _, bits := range []int{16, 32, 64} {
			highest(set, bits)
		}
	}
	Generate()
}

// eachTile emits a loop over a list of tiles. The body gets each, and the offset of its gains.
func eachTile(label string, body func(tile, offset GPVirtual)) {
	next := Load(Param("tiles").Base(), GP64())
	left := Load(Param("tiles").Len(), GP64())
	Label(label)
	tile, offset := GP64(), GP64()
	MOVL(Mem{Base: next}, tile.As32())
	MOVQ(tile, offset)
	SHLQ(Imm(spec.TileShift), offset)
	body(tile, offset)
	ADDQ(Imm(4), next)
	DECQ(left)
	JNZ(LabelRef(label))
}

// inTile returns the address of one of the vectors of a tile.
func inTile(set instructionSet, base Register, offset GPVirtual, part int) Mem {
	return Mem{Base: base, Index: offset, Scale: 1, Disp: part * spec.TileBytes / set.parts()}
}

func zeroed() GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func add(set instructionSet, name string, weightBits, bits int) {
	TEXT("add"+name+set.name(), NOSPLIT, spec.AddRowSignature(weightBits, bits))
	gains, masks := Load(Param("gains").Base(), GP64()), Load(Param("masks").Base(), GP64())
	weights := Load(Param("weights").Base(), GP64())
	isWatched := Load(Param("isWatched").Base(), GP64())
	added := Load(Param("added").Base(), GP64())
	count := zeroed()
	e := elements[bits]
	own := set.vector()
	zero := set.vector()
	VMOVQ(Load(Param("own"), GP64()), own.AsX())
	VPBROADCASTB(own.AsX(), own) // all of its bytes are alike
	set.xor(zero, zero, zero)

	weightBytes := spec.TileBytes * weightBits / bits
	eachTile("tile", func(tile, offset GPVirtual) {
		var sums []VecVirtual
		for part := range set.parts() {
			sum := set.vector()
			differs := set.vector()
			row := Mem{Base: weights, Disp: part * weightBytes / set.parts()}
			if weightBits < bits {
				e.widen(row, sum)
			} else {
				set.move(row, sum)
			}
			set.xor(inTile(set, masks, offset, part), own, differs)
			set.xor(differs, sum, sum)
			e.subtract(differs, sum, sum)
			e.add(inTile(set, gains, offset, part), sum, sum)
			set.move(sum, inTile(set, gains, offset, part))
			sums = append(sums, sum)
		}
		ADDQ(Imm(uint64(weightBytes)), weights)

		Comment("List the tile without a branch: it counts if it has a positive gain and was not watched.")
		isNew := zeroed()
		mark := Mem{Base: isWatched, Index: tile, Scale: 1}
		set.testPositive(bits, sums, zero)
		SETNE(isNew.As8())
		was := GP32()
		MOVBLZX(mark, was)
		ORL(was, isNew.As32())
		MOVB(isNew.As8(), mark)
		SUBL(was, isNew.As32())
		MOVL(tile.As32(), Mem{Base: added, Index: count, Scale: 4})
		ADDQ(isNew, count)
	})
	Store(count, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

func highest(set instructionSet, bits int) {
	TEXT(fmt.Sprint("highest", bits, set.name()), NOSPLIT, spec.HighestSignature(bits))
	gains := Load(Param("gains").Base(), GP64())
	ties := Load(Param("ties").Base(), GP64())

	tops := make([]VecVirtual, set.parts())
	first := GP64()
	MOVL(Mem{Base: Load(Param("tiles").Base(), GP64())}, first.As32())
	SHLQ(Imm(spec.TileShift), first)
	for part := range tops {
		tops[part] = set.vector()
		set.move(inTile(set, gains, first, part), tops[part])
	}
	eachTile("raise", func(_, offset GPVirtual) {
		for part, top := range tops {
			set.raise(bits, inTile(set, gains, offset, part), top)
		}
	})

	Comment("Fold the vectors in halves, until the lowest element holds the highest gain.")
	top, other := tops[0], set.upperHalf(tops)
	set.raise(bits, other, top)
	VEXTRACTI128(Imm(1), top.AsY(), other.AsX())
	set.raise(bits, other, top)
	for shift := 8; shift >= bits/8; shift /= 2 {
		VPSRLDQ(Imm(uint64(shift)), top.AsX(), other.AsX())
		set.raise(bits, other, top)
	}
	value := GP64()
	VMOVQ(top.AsX(), value)
	Store(map[int]Register{16: value.As16(), 32: value.As32(), 64: value}[bits], Return("top"))
	elements[bits].broadcast(top.AsX(), top)

	count := zeroed()
	eachTile("tie", func(tile, offset GPVirtual) {
		vertices := set.equal(bits, inTile(set, gains, offset, 0), top)
		MOVL(tile.As32(), Mem{Base: ties, Index: count, Scale: 8})
		MOVL(vertices, Mem{Base: ties, Index: count, Scale: 8, Disp: 4})
		NEGL(vertices) // carries unless it is 0
		ADCQ(Imm(0), count)
	})
	Store(count, Return("count"))
	VZEROUPPER()
	RET()
}
