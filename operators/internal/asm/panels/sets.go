package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// instructionSet is what differs between the kernels.
type instructionSet struct {
	name      string
	bytes     int // in a vector
	vector    func() VecVirtual
	move, xor func(...Op)
}

var (
	avx2 = instructionSet{
		name:   "AVX2",
		bytes:  32,
		vector: YMM,
		move:   func(ops ...Op) { VMOVDQU(ops[0], ops[1]) },
		xor:    func(ops ...Op) { VPXOR(ops[0], ops[1], ops[2]) },
	}
	avx512 = instructionSet{name: "AVX512", bytes: 64, vector: ZMM, move: VMOVDQU64, xor: VPXORD}
)

func (set instructionSet) zeros(count int) (all []VecVirtual) {
	for range count {
		v := set.vector()
		set.xor(v, v, v)
		all = append(all, v)
	}
	return all
}

func (set instructionSet) load(from Mem) VecVirtual {
	v := set.vector()
	set.move(from, v)
	return v
}

// broadcast returns a vector with a register's low 32 bits in every element.
func (set instructionSet) broadcast(from Register) VecVirtual {
	v := set.vector()
	VMOVD(from, v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return v
}

// greater returns a bit for each int32 of a that is above that of b.
func (set instructionSet) greater(a VecVirtual, b Op) GPVirtual {
	signs := GP64()
	if set.bytes == 64 {
		mask := K()
		VPCMPGTD(b, a, mask)
		KMOVW(mask, signs.As32())
	} else {
		mask := YMM()
		VPCMPGTD(b, a, mask)
		VMOVMSKPS(mask, signs.As32())
	}
	return signs
}

// clamper returns a function that keeps each element of a vector within a limit and its negation.
func (set instructionSet) clamper(limit Register) func(from, to VecVirtual) {
	high := set.broadcast(limit)
	NEGL(limit)
	low := set.broadcast(limit)
	return func(from, to VecVirtual) {
		VPMINSD(high, from, to)
		VPMAXSD(low, to, to)
	}
}

// keepWhereEqual sets the elements of v to 0 where a and b differ.
func (set instructionSet) keepWhereEqual(a, b, v VecVirtual) {
	if set.bytes == 64 {
		equal := K()
		VPCMPEQD(a, b, equal)
		VMOVDQA32_Z(v, equal, v)
		return
	}
	equal := YMM()
	VPCMPEQD(a, b, equal)
	VPAND(equal, v, v)
}

// asInt32 returns the elements of a vector, which have 16 or 32 bits, in vectors of int32.
func (set instructionSet) asInt32(v VecVirtual, elementBits int) []VecVirtual {
	if elementBits == 32 {
		return []VecVirtual{v}
	}
	low, high := set.vector(), set.vector()
	if set.bytes == 64 {
		VPMOVSXWD(v.AsY(), low)
		VEXTRACTI64X4(Imm(1), v, high.AsY())
		VPMOVSXWD(high.AsY(), high)
	} else {
		VPMOVSXWD(v.AsX(), low)
		VEXTRACTI128(Imm(1), v, high.AsX())
		VPMOVSXWD(high.AsX(), high)
	}
	return []VecVirtual{low, high}
}
